namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A row that is sound by itself. The header is row 1.</summary>
internal sealed record CheckedRow(int Number, ForecastUnit Unit, string OutputType, string OutputId, double Value);

/// <summary>A model task in one round, and the rows of a submission that belong to it.</summary>
internal sealed class TaskRows
{
    private readonly HubRound round;

    public TaskRows(HubRound round, ModelTask task, HorizonDates? knownDates)
    {
        this.round = round;
        Task = task;
        if (
            round.IdColumn is not null
            && round.Date is DateOnly date
            && HorizonDates.FromListedDates(task, date) is { } listed
        )
        {
            Dates = knownDates?.StepDays == listed.StepDays ? knownDates : listed;
        }

        DateColumn = Dates is null ? null : task.DateColumn;
        UnitColumns =
        [
            .. round.Columns.Where(column => column != DateColumn && !round.DerivedTaskIds.Contains(column)),
        ];
    }

    public ModelTask Task { get; }

    /// <summary>Null if this task's dates do not follow from its horizons.</summary>
    public HorizonDates? Dates { get; }

    /// <summary>The column that <see cref="Dates"/> governs.</summary>
    public string? DateColumn { get; }

    /// <summary>The task ids that do not follow from others, and so tell one forecast from another.</summary>
    public IReadOnlyList<string> UnitColumns { get; }

    public List<CheckedRow> Rows { get; } = [];

    public ILookup<ForecastUnit, CheckedRow> Forecasts(string outputType) =>
        Rows.Where(row => row.OutputType == outputType).ToLookup(row => row.Unit);

    /// <summary>A column with only one possible value, the round's id or NA, counts as requiring it.</summary>
    public IReadOnlyList<string> RequiredValues(string column)
    {
        if (column == round.IdColumn)
        {
            return [round.Id];
        }

        ListedValues listed = Task.Values(column);
        return listed.All.Count == 0 ? [ListedValues.NotApplicable] : listed.Required;
    }
}
