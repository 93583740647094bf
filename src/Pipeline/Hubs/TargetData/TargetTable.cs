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
    private DateOnly? lastDate;

    private TargetTable(string path, Sheet sheet, ReadOptions options, int valueColumn, int[] measures)
    {
        Path = path;
        Sheet = sheet;
        var vintage = VintageColumn.Find(sheet, options);
        dates = DateAxis.Find(sheet, [vintage.Column, .. vintage.Others], options, notes: []);

        // Rows that may add to one another are no vintages here, and clash instead.
        published = vintage.MayHoldAdditions ? null : vintage.Axis(sheet, dates, options, notes: []);
        int[] others = [.. sheet.Columns.Except([.. dates.Columns, vintage.Column])];
        value = valueColumn;
        MeasureHeader = measures.Length > 0 ? sheet.Headers[value] : null;
        Name = System.IO.Path.GetFileNameWithoutExtension(path);
        (DecimalMark? mark, string[] missing) = NumberForms.Guess(
            sheet,
            [value],
            sheet.Grid.HasDecimalPoints ? options with { Decimal = options.Decimal ?? DecimalMark.Dot } : options,
            notes: []
        );
        numbers = new CountCells(sheet, mark, missing);
        IsInHubForm = value == sheet.Find(HubValueNames) && sheet.Grid.HasDecimalPoints && !vintage.MayHoldAdditions;
        LabelColumns = [.. others.Except([value, .. measures])];
        TargetColumn = sheet.Find(TargetColumnNames);
    }

    public string Path { get; }

    /// <summary>The words that may tie it to a target.</summary>
    public string Name { get; set; }

    /// <summary>The header of its values, if that is one of several and so must say what they are.</summary>
    public string? MeasureHeader { get; }

    /// <summary>For messages.</summary>
    public string Source => MeasureHeader is null ? Path : $"'{MeasureHeader}' in {Path}";

    public Sheet Sheet { get; }

    /// <summary>The columns that say what a row is about.</summary>
    public int[] LabelColumns { get; }

    /// <summary>Negative if the table does not name its targets.</summary>
    public int TargetColumn { get; }

    /// <summary>Whether its values are running totals, if its reading showed that either way.</summary>
    public bool? AreTotals { get; set; }

    /// <summary>Whether it was joined from dated copies, so that its path is a pattern.</summary>
    public bool IsArchive => Path.Contains(DatedName.AnyDate, StringComparison.Ordinal);

    public DateOnly LastDate => lastDate ??= ReportsIn(Sheet.Rows).Select(report => report.Date).DefaultIfEmpty().Max();

    public bool HasVintages => published is not null;

    /// <summary>Whether it keeps to the hubverse's own headers and format, and so needs no guessing.</summary>
    public bool IsInHubForm { get; }

    /// <summary>Null unless it has dates and values under the usual headers.</summary>
    public static TargetTable? Of(string path, Sheet sheet, HubConfig? hub) =>
        sheet.Find([.. HubValueNames, .. OtherValueNames]) is >= 0 and int value
            ? Of(path, sheet, hub, value, [])
            : null;

    /// <summary>The same, or else one table for each column of numbers, as where each disease has its own.</summary>
    public static TargetTable[] AllIn(string path, Sheet sheet, HubConfig hub)
    {
        if (Of(path, sheet, hub) is TargetTable plain)
        {
            return [plain];
        }

        int[] numeric = CountCandidates.Among(sheet, [.. sheet.Columns], series: []).Numeric;
        return [.. numeric.Select(column => Of(path, sheet, hub, column, numeric)).OfType<TargetTable>()];
    }

    private static TargetTable? Of(string path, Sheet sheet, HubConfig? hub, int value, int[] measures)
    {
        int date = sheet.Find(hub?.TargetData?.DateColumn is string declared ? [declared, .. DateNames] : DateNames);
        var options = new ReadOptions { DateColumn = date < 0 ? null : sheet.Keys[date] };
        return sheet.Rows.Length == 0 || date < 0
            ? null
            : SheetFile.Blame(path, () => new TargetTable(path, sheet, options, value, measures));
    }

    /// <summary>The reports of those rows that have a number.</summary>
    public IEnumerable<Report> ReportsIn(IEnumerable<int> rows) =>
        rows.Where(row => Sheet.Grid[row, value].IsNumber).Select(ReportOf).Where(report => report.Date != default);

    /// <summary>The same, and NaN wherever a later vintage leaves a date's value blank.</summary>
    public IEnumerable<Report> WithWithdrawals(int[] rows)
    {
        Report[] reports = [.. ReportsIn(rows)];
        ILookup<DateOnly, DateOnly> days = reports.ToLookup(report => report.Date, report => report.AsOf);
        IEnumerable<Report> blanks = rows.Where(row => HasVintages && !Sheet.Grid[row, value].IsNumber)
            .Select(row => new Report(DateIn(row, dates), DateIn(row, published!), double.NaN));
        return reports.Concat(blanks.Where(blank => Vintages.Withdraws(blank, days)));
    }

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
}
