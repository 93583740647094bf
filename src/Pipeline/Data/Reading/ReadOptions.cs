namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What to take from a table. Whatever is left null is worked out from the table.</summary>
public sealed record ReadOptions
{
    /// <summary>The locations to keep; all of them if empty.</summary>
    public IReadOnlyList<string> Locations { get; init; } = [];

    /// <summary>The first date to keep.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last date to keep.</summary>
    public DateOnly? To { get; init; }

    /// <summary>The header of the dates.</summary>
    public string? DateColumn { get; init; }

    /// <summary>The header of the location names.</summary>
    public string? LocationColumn { get; init; }

    /// <summary>The header of the counts.</summary>
    public string? CountColumn { get; init; }

    /// <summary>What the numbers count.</summary>
    public CountKind? Counts { get; init; }

    /// <summary>Whether the numbers are counts, rates or shares.</summary>
    public Measure? Measure { get; init; }

    /// <summary>Keep only the rows with these values in these columns.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Where { get; init; } = [];

    /// <summary>Columns whose rows are parts of one total.</summary>
    public IReadOnlyList<string> SumOver { get; init; } = [];

    /// <summary>
    /// Columns that divide the table, such as region and age. Each combination is a series, and so is each sum over them.
    /// </summary>
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>The path of a table with the columns location and parent. Each parent is a series too.</summary>
    public string? HierarchyFile { get; init; }

    /// <summary>Days at the end of each location's history to ignore, because they are still incomplete.</summary>
    public int DropLast { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The text encoding, such as windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>How to read 01/02/2021.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The decimal mark; the other separates thousands.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The flag is --decimal.")]
    public DecimalMark? Decimal { get; init; }

    /// <summary>How weeks are numbered.</summary>
    public WeekSystem? Weeks { get; init; }

    /// <summary>Which day of its week a weekly count's date is.</summary>
    public WeekDate? WeekDate { get; init; }

    /// <summary>What to do with rows of one location and date.</summary>
    public RepeatedRows? Repeated { get; init; }

    /// <summary>What a day, week or month with no row is.</summary>
    public AbsentPeriods? Absent { get; init; }

    /// <summary>The first week or month of a season that is named for the year in which it starts.</summary>
    public int? SeasonStart { get; init; }

    /// <summary>The last week or month of a season that is named for the year in which it ends.</summary>
    public int? SeasonEnd { get; init; }

    /// <summary>Whether each report of a date adds to the earlier ones, or replaces them.</summary>
    public bool? ReportsAddUp { get; init; }

    /// <summary>Texts that stand for an unknown or suppressed number, such as &lt;5.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>A reading to use in place of guessing. Only the choice of locations and dates may go with it.</summary>
    public TableReading? Saved { get; init; }

    /// <summary>A signal counts by its changes alone, so its unit is worth no warning.</summary>
    internal bool IsOfSignal { get; init; }

    /// <summary>A column of locations that is named beside others is the first key.</summary>
    internal IEnumerable<string> Keys =>
        By.Count > 0 && LocationColumn is not (null or LocationColumns.Columns) ? By.Prepend(LocationColumn) : By;

    /// <summary>Whether margins are added to the table's own series.</summary>
    internal bool HasMargins =>
        By.Count > 0
        || HierarchyFile is not null
        || Saved?.Data is { Meaning.Locations.KeyTotals: not null } or { LineList.HasKeys: true };

    /// <summary>Whether anything is given but which locations and dates to keep.</summary>
    internal bool SaysHowToRead =>
        Where.Count + SumOver.Count + By.Count + Missing.Count > 0
        || this with
        {
            Locations = [],
            From = null,
            To = null,
            DropLast = 0,
            Where = [],
            SumOver = [],
            By = [],
            HierarchyFile = null,
            Missing = [],
        } != new ReadOptions();
}

/// <summary>The order of day and month in a numeric date.</summary>
public enum DateOrder
{
    /// <summary>Day first.</summary>
    Dmy,

    /// <summary>Month first.</summary>
    Mdy,
}

/// <summary>The mark before a fraction.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Dot,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>A way to number weeks.</summary>
public enum WeekSystem
{
    /// <summary>Sunday to Saturday.</summary>
    Mmwr,

    /// <summary>Monday to Sunday.</summary>
    Iso,
}

/// <summary>The day by which a week is dated.</summary>
public enum WeekDate
{
    /// <summary>Its first day.</summary>
    Start,

    /// <summary>Its last day.</summary>
    End,
}

/// <summary>What a period with no row is.</summary>
public enum AbsentPeriods
{
    /// <summary>It had no case.</summary>
    Zero,

    /// <summary>It was not reported.</summary>
    Unknown,
}

/// <summary>What to do with several rows of one location and date.</summary>
public enum RepeatedRows
{
    /// <summary>Add them up.</summary>
    Sum,

    /// <summary>Keep the first.</summary>
    First,

    /// <summary>Keep the last.</summary>
    Last,
}
