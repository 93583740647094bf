namespace FudanCcdc.Pipeline.Hubs;

/// <summary>
/// One table of a hub's observations or answers. A hub names its columns, so they need no guessing; their dates,
/// vintages and numbers are read as in any user's table.
/// </summary>
internal sealed class TargetTable
{
    private static readonly string[] DateNames =
    [
        .. ModelTask.DateColumns,
        "date",
        "truth_date",
        "week_end_date",
        "week_ending_date",
        "week_ending",
        "week_end",
        "time_value",
        "time_idx",
    ];

    private static readonly string[] HubValueNames = ["oracle_value", "observation", "value"];
    private static readonly string[] OtherValueNames = ["observed", "count", "cases"];
    private static readonly string[] TargetColumnNames = ["target", "target_variable", "outcome", "signal"];

    private readonly int value;
    private readonly DateAxis dates;
    private readonly DateAxis? published;
    private readonly CountCells numbers;

    private TargetTable(string path, Sheet sheet, ReadOptions options, int? valueColumn)
    {
        Path = path;
        Sheet = sheet;
        var vintage = VintageColumn.Find(sheet, options);
        dates = DateAxis.Find(sheet, [vintage.Column, .. vintage.Others], options, notes: []);

        // Rows that may add to one another are no vintages here, and clash instead.
        published = vintage.MayHoldAdditions ? null : vintage.Axis(sheet, dates, options, notes: []);
        int[] others = [.. sheet.Columns.Except([.. dates.Columns, vintage.Column])];
        value = valueColumn ?? OnlyCounts(others);
        numbers = sheet.Grid.HasDecimalPoints
            ? new CountCells(sheet, [], options with { Decimal = DecimalMark.Dot }, notes: [])
            : new CountCells(sheet, [value], options, notes: []);
        IsInHubForm = value == sheet.Find(HubValueNames) && sheet.Grid.HasDecimalPoints && !vintage.MayHoldAdditions;
        LabelColumns = [.. others.Except([value])];
        TargetColumn = sheet.Find(TargetColumnNames);
    }

    public string Path { get; }

    public Sheet Sheet { get; }

    /// <summary>The columns that say what a row is about.</summary>
    public int[] LabelColumns { get; }

    /// <summary>Negative if the table does not name its targets.</summary>
    public int TargetColumn { get; }

    public bool HasVintages => published is not null;

    /// <summary>Whether it keeps to the hubverse's own headers and format, and so needs no guessing.</summary>
    public bool IsInHubForm { get; }

    /// <summary>Null unless it has dates and values under the usual headers. A user's own file may have any.</summary>
    public static TargetTable? Of(string path, Sheet sheet, HubConfig? hub, bool isUsersOwn = false)
    {
        int date = sheet.Find(hub?.TargetData?.DateColumn is string declared ? [declared, .. DateNames] : DateNames);
        int value = sheet.Find([.. HubValueNames, .. OtherValueNames]);
        if (sheet.Rows.Length == 0 || (!isUsersOwn && (date < 0 || value < 0)))
        {
            return null;
        }

        var options = new ReadOptions { DateColumn = date < 0 ? null : sheet.Headers[date] };
        return SheetFile.Blame(path, () => new TargetTable(path, sheet, options, value < 0 ? null : value));
    }

    /// <summary>The reports of those rows that have a number.</summary>
    public IEnumerable<Report> ReportsIn(IEnumerable<int> rows) =>
        rows.Where(row => Sheet.Grid[row, value].IsNumber).Select(ReportOf).Where(report => report.Date != default);

    /// <summary>A missing value is NaN, and a missing date the default one.</summary>
    public Report ReportOf(int row) =>
        SheetFile.Blame(Path, () =>
            new Report(
                DateIn(row, dates),
                published is null ? default : DateIn(row, published),
                numbers.Read(row, value)
            )
        );

    private DateOnly DateIn(int row, DateAxis axis) =>
        Sheet.Grid[row, axis.Columns[^1]].IsMissing
            ? default
            : axis.Of(row) ?? throw Sheet.BadCell(row, axis.Columns[^1], "is not a date. Write dates as 2025-01-18.");

    /// <summary>Running totals would pass for new cases, so they are not taken.</summary>
    private int OnlyCounts(int[] columns) =>
        CountCandidates.Among(Sheet, columns).Best is [int only]
        && !Vocabulary.Cumulative.In(Sheet.Headers[only])
        && !Vocabulary.Total.In(Sheet.Headers[only])
            ? only
            : throw new InputException("--data needs rows with the columns date, location and value.");
}
