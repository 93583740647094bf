using Parquet;
using Parquet.Schema;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>
/// A model-output file as parquet, with each column in the type that the hubverse works out from tasks.json.
/// </summary>
internal sealed class SubmissionParquet(HubConfig hub, HubRound round)
{
    private enum ColumnType
    {
        Text,
        Date,
        Whole,
        Number,
    }

    /// <summary>The hub's types hold for all its rounds together.</summary>
    private ModelTask[] Tasks { get; } = [.. hub.Rounds.SelectMany(each => each.Tasks).Distinct()];

    /// <summary>On the thread pool, so that a caller with a synchronization context cannot deadlock.</summary>
    public void Write(Stream stream, TextRows table)
    {
        using var bytes = new MemoryStream();
        Task.Run(() => WriteAsync(bytes, table)).GetAwaiter().GetResult();
        stream.Write(bytes.ToArray());
    }

    private static ColumnType TypeOf(IEnumerable<ListedValues> lists)
    {
        ListedValues[] given = [.. lists.Where(list => list.Applies)];
        string[] values = [.. given.SelectMany(list => list.All).Where(value => value != ListedValues.NotApplicable)];
        if (given.All(list => list.AreNumbers))
        {
            return values.Length > 0 && values.All(value => int.TryParse(value, CultureInfo.InvariantCulture, out _))
                ? ColumnType.Whole
                : ColumnType.Number;
        }

        return values.All(value => Formats.ParseIso(value) is not null) ? ColumnType.Date : ColumnType.Text;
    }

    private static DataField FieldOf(string name, ColumnType type) =>
        type switch
        {
            ColumnType.Date => new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true),
            ColumnType.Whole => new DataField<int?>(name),
            ColumnType.Number => new DataField<double?>(name),
            _ => new DataField<string>(name),
        };

    private static Task WriteColumn(ParquetRowGroupWriter group, DataField field, ColumnType type, string?[] cells)
    {
        return type switch
        {
            ColumnType.Date => Values(text =>
                Formats.ParseIso(text)!.Value.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc)
            ),
            ColumnType.Whole => Values(text => (int)Formats.ParseNumber(text)),
            ColumnType.Number => Values(Formats.ParseNumber),
            _ => group.WriteAsync(field, cells),
        };

        Task Values<T>(Func<string, T> parse)
            where T : struct =>
            group.WriteAsync<T>(
                field,
                new ReadOnlyMemory<T?>(Array.ConvertAll(cells, text => text is null ? (T?)null : parse(text)))
            );
    }

    private async Task WriteAsync(Stream stream, TextRows table)
    {
        ColumnType[] types =
        [
            .. round.Columns.Select(column => TypeOf(Tasks.Select(task => task.Values(column)))),
            ColumnType.Text,
            TypeOfIds(),
            TypeOfValues(),
        ];
        DataField[] fields = [.. table.Header.Zip(types, FieldOf)];
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        for (int column = 0; column < fields.Length; column++)
        {
            string?[] cells =
            [
                .. table.Rows.Select(row => row[column] == ListedValues.NotApplicable ? null : row[column]),
            ];
            await WriteColumn(group, fields[column], types[column], cells);
        }
    }

    private ColumnType TypeOfValues() =>
        Tasks.SelectMany(task => task.OutputTypes).All(output => output.Value.IsInteger)
            ? ColumnType.Whole
            : ColumnType.Number;

    private ColumnType TypeOfIds()
    {
        OutputType[] outputs = [.. Tasks.SelectMany(task => task.OutputTypes)];
        ColumnType listed = TypeOf(outputs.Select(output => output.Ids));
        bool hasSamples = outputs.Any(output => output.Samples is not null);
        return hub.IdType switch
        {
            "character" => ColumnType.Text,
            "double" when listed != ColumnType.Text => ColumnType.Number,
            _ when outputs.Any(output => output.Samples is { IdsAreIntegers: false })
                    || (hasSamples && listed == ColumnType.Date) => ColumnType.Text,
            _ when hasSamples && !outputs.Any(output => output.Ids.Applies) => ColumnType.Whole,
            _ => listed,
        };
    }
}
