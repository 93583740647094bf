using FudanCcdc.Pipeline.Evaluation;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>A table's columns, named once, so that its CSV file and its <see cref="DataFrame"/> agree.</summary>
internal sealed class Table<TRow>
{
    private const string RateName = "rate";

    private readonly List<Field> fields = [];

    private Func<TRow, string>? location;
    private Func<TRow, double>? count;

    /// <summary>The column that an <see cref="Annex"/> looks its keys up by.</summary>
    public Table<TRow> Location(Func<TRow, string> value)
    {
        location = value;
        return Text("location", value);
    }

    /// <summary>The number that an <see cref="Annex"/> gives the rate of.</summary>
    public Table<TRow> Value(string name, Func<TRow, double> value)
    {
        count = value;
        return Number(name, value);
    }

    /// <summary>A copy with the annex's columns. A key that has the name of another column gets _key after it.</summary>
    public Table<TRow> With(Annex annex)
    {
        var wider = new Table<TRow>();
        wider.fields.AddRange(fields);
        foreach ((int key, string name) in annex.KeyNames.Index())
        {
            bool isTaken = fields
                .Select(field => field.Name)
                .Append(RateName)
                .Contains(name, StringComparer.OrdinalIgnoreCase);
            wider.Text(isTaken ? name + "_key" : name, row => annex.Keys.GetValueOrDefault(location!(row))?[key]);
        }

        return annex.Per is null || count is null
            ? wider
            : wider.Number(RateName, row => annex.RateOf(location!(row), count(row)));
    }

    public Table<TRow> Text(string name, Func<TRow, string?> value) =>
        Add(name, value, rows => new StringDataFrameColumn(name, rows.Select(value)));

    /// <summary>Numbers among words. A frame holds them all as text.</summary>
    public Table<TRow> Label(string name, Func<TRow, object> value) =>
        Add(name, value, rows => new StringDataFrameColumn(
            name,
            rows.Select(row => Convert.ToString(value(row), CultureInfo.InvariantCulture))
        ));

    /// <summary>NaN is an empty cell, or null in a frame.</summary>
    public Table<TRow> Number(string name, Func<TRow, double> value) =>
        Add(name, row => value(row), rows => new DoubleDataFrameColumn(name, rows.Select(value).Select(Finite)));

    public Table<TRow> Whole(string name, Func<TRow, int?> value) =>
        Add(name, row => value(row), rows => new Int32DataFrameColumn(name, rows.Select(value)));

    public Table<TRow> Flag(string name, Func<TRow, bool?> value) =>
        Add(name, row => value(row), rows => new BooleanDataFrameColumn(name, rows.Select(value)));

    public Table<TRow> Date(string name, Func<TRow, DateOnly?> value) =>
        Add(name, row => value(row), rows => new DateTimeDataFrameColumn(name, rows.Select(value).Select(Midnight)));

    public void Write(TextWriter writer, IEnumerable<TRow> rows)
    {
        writer.Row([.. fields.Select(field => field.Name)]);
        var cells = new object?[fields.Count];
        foreach (TRow row in rows)
        {
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = fields[column].Cell(row);
            }

            writer.Row(cells);
        }
    }

    public DataFrame Frame(IEnumerable<TRow> rows)
    {
        TRow[] all = [.. rows];
        return new DataFrame(fields.Select(field => (DataFrameColumn)field.FrameColumn(all)));
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static DateTime? Midnight(DateOnly? date) => date?.ToDateTime(TimeOnly.MinValue);

    private Table<TRow> Add(string name, Func<TRow, object?> cell, Func<TRow[], object> frameColumn)
    {
        fields.Add(new Field(name, cell, frameColumn));
        return this;
    }

    // A frame's column is typed as an object, so that writing CSV does not load the DataFrame library.
    private sealed record Field(string Name, Func<TRow, object?> Cell, Func<TRow[], object> FrameColumn);
}
