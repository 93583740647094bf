namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Checks each row by itself, and hands the sound ones to their model task.</summary>
internal sealed class RowChecks(HubRound round, IReadOnlyList<TaskRows> tasks, IReadOnlyList<string> header)
{
    public const string DateRule = "horizon_timediff";

    /// <summary>Enough of a hub's list to show how its values are spelled.</summary>
    private const int ExamplesShown = 5;

    private readonly Dictionary<string, int> positions = header
        .Index()
        .ToDictionary(pair => pair.Item, pair => pair.Index);
    private readonly Dictionary<(TaskRows, ForecastUnit, string, string), int> firstRows = [];

    public IEnumerable<SubmissionProblem> Check(int number, string[] cells)
    {
        if (cells.Length != header.Count)
        {
            yield return new(
                "file_read",
                $"row {number} has {cells.Length.Of("cell")}, but the header has {header.Count}."
            );
            yield break;
        }

        if (round.IdColumn is string column && Cell(cells, column) != round.Id)
        {
            yield return new(
                "match_round_id",
                $"row {number} has {column} '{Cell(cells, column)}', but the file's name has {round.Id}."
            );
            yield break;
        }

        TaskRows? task = tasks.FirstOrDefault(task => !Misfits(task.Task, cells).Any());
        if (task is null)
        {
            yield return new("valid_vals", $"row {number} fits no model task: {WhyNoTaskFits(cells)}.");
            yield break;
        }

        if (DateFault(task, cells) is string dateFault)
        {
            yield return new(DateRule, $"row {number} {dateFault}.");
        }

        var unit = new ForecastUnit(task.UnitColumns, [.. task.UnitColumns.Select(name => Cell(cells, name))]);
        string type = Cell(cells, "output_type");
        string id = Cell(cells, "output_type_id");
        if (!firstRows.TryAdd((task, unit, type, id), number))
        {
            yield return new("rows_unique", $"row {number} repeats row {firstRows[(task, unit, type, id)]}.");
        }

        string text = Cell(cells, "value");
        double value = Formats.ParseNumber(text);
        if (ValueFault(value, task.Task.Output(type)!.Value) is string valueFault)
        {
            yield return new("value_col_valid", $"row {number} has the value '{text}', which {valueFault}.");
            yield break;
        }

        task.Rows.Add(new CheckedRow(number, unit, type, id, value));
    }

    private string Cell(string[] cells, string column) =>
        cells[positions[column]] is { Length: > 0 } text ? text : ListedValues.NotApplicable;

    /// <summary>The columns whose cell the task does not allow.</summary>
    private IEnumerable<string> Misfits(ModelTask task, string[] cells)
    {
        foreach (string column in round.Columns.Where(column => !task.Values(column).Allows(Cell(cells, column))))
        {
            yield return column;
        }

        if (task.Output(Cell(cells, "output_type")) is not OutputType output)
        {
            yield return "output_type";
            yield break;
        }

        string id = Cell(cells, "output_type_id");
        bool idFits = output.Samples is null ? output.Ids.Allows(id) : id != ListedValues.NotApplicable;
        if (!idFits)
        {
            yield return "output_type_id";
        }
    }

    /// <summary>Explains by the nearest task: the one with the row's target, then with the fewest misfits.</summary>
    private string WhyNoTaskFits(string[] cells)
    {
        ModelTask nearest = tasks
            .Select(task => task.Task)
            .MinBy(task => (Misfits(task, cells).Contains("target"), Misfits(task, cells).Count()))!;
        return string.Join(
            "; ",
            Misfits(nearest, cells)
                .Select(column => $"{column} '{Cell(cells, column)}' is not {Expected(nearest, column, cells)}")
        );
    }

    private string Expected(ModelTask task, string column, string[] cells)
    {
        OutputType? output = task.Output(Cell(cells, "output_type"));
        if (column == "output_type_id" && output?.Samples is not null)
        {
            return "the id of a sample";
        }

        IReadOnlyList<string> listed = column switch
        {
            "output_type" => [.. task.OutputTypes.Select(type => type.Name)],
            "output_type_id" => output!.Ids.All,
            _ => task.Values(column).All,
        };
        string more = listed.Count > ExamplesShown ? ", …" : "";
        return listed.Count == 0 ? "empty or NA" : $"listed ({string.Join(", ", listed.Take(ExamplesShown))}{more})";
    }

    private string? DateFault(TaskRows task, string[] cells)
    {
        if (task is not { Dates: HorizonDates dates, DateColumn: string column })
        {
            return null;
        }

        if (!int.TryParse(Cell(cells, ModelTask.HorizonColumn), CultureInfo.InvariantCulture, out int horizon))
        {
            return null;
        }

        string expected = dates.DateOf(horizon).Iso();
        string given = Cell(cells, column);
        return given == expected ? null : $"has {column} {given}, but horizon {horizon} ends on {expected}";
    }

    private static string? ValueFault(double value, ValueRules rules) =>
        value switch
        {
            double.NaN => "is not a finite number",
            _ when rules.IsInteger && !double.IsInteger(value) => "is not an integer",
            _ when value < rules.Minimum => $"is below the minimum of {rules.Minimum.Value.Exact()}",
            _ when value > rules.Maximum => $"is above the maximum of {rules.Maximum.Value.Exact()}",
            _ => null,
        };
}
