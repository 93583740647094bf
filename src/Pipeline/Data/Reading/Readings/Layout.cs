namespace FudanCcdc.Pipeline.Data.Reading;

internal enum TableShape
{
    Long,
    ColumnForEachLocation,
    ColumnForEachDate,
    ColumnForEachDelay,
}

internal enum DateSpelling
{
    Date,
    Serial,
    YearMonthDay,
    Week,
    Month,
}

/// <summary>Where dates stand and how they are written.</summary>
internal sealed record DateForm(string[] Columns, DateSpelling Spelling)
{
    public DateOrder? Order { get; init; }

    public WeekSystem? Weeks { get; init; }

    public int? SeasonStart { get; init; }

    public int? SeasonEnd { get; init; }
}

/// <summary>How long after its date each number of a reporting triangle was published.</summary>
/// <param name="Step">What a delay counts.</param>
/// <param name="Rows">What a row counts.</param>
internal sealed record DelayForm(PeriodKind Step, PeriodKind Rows)
{
    /// <summary>The column of delays in a long table.</summary>
    public string? Column { get; init; }

    /// <summary>The delay of the first column, where each has its own.</summary>
    public int First { get; init; }

    /// <summary>What came with no delay was known on the day after its date.</summary>
    public DateOnly Published(DateOnly date, int delay)
    {
        DateOnly end = Rows == PeriodKind.Month ? Period.Month.EndOf(date) : date;
        return (Period.Week with { Kind = Step }).Shift(end.AddDays(1), delay);
    }
}

/// <summary>
/// The role of each column of a table of counts. Columns are named by their <see cref="Sheet.Keys"/>.
/// </summary>
/// <param name="Kind">Its shape.</param>
/// <param name="Dates">It has no columns where the header holds the dates.</param>
/// <param name="Counts">One column, or one for each location or delay; none where each has a date.</param>
/// <param name="Labels">The columns that say what a series is about.</param>
internal sealed record Layout(TableShape Kind, DateForm Dates, string[] Counts, string[] Labels)
{
    /// <summary>Those of the labels that tell one series from another.</summary>
    public string[] Series { get; set; } = [];

    public DateForm? Vintages { get; init; }

    public DelayForm? Delays { get; init; }

    public string? Population { get; init; }

    /// <summary>Null for a table whose numbers showed none.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>Texts that stand for an unknown or suppressed number, besides the usual ones.</summary>
    public string[] Missing { get; set; } = [];
}

/// <summary>The role of each column of a table with a row for each case.</summary>
/// <param name="Event">The date on which a case is counted.</param>
/// <param name="Places">Widest area first.</param>
/// <param name="IsWeekly">Whether its dates stand for weeks.</param>
internal sealed record LineListLayout(DateForm Event, string[] Places, bool IsWeekly)
{
    /// <summary>The column of the dates on which cases became known.</summary>
    public string? Report { get; init; }

    /// <summary>The column of how many cases a row stands for.</summary>
    public string? Cases { get; init; }

    /// <summary>A column of ids. With one, a row that is repeated whole counts once.</summary>
    public string? Id { get; init; }

    /// <summary>The columns in which a row may be marked as no case.</summary>
    public string[]? Statuses { get; init; }

    /// <summary>Whether the places are the user's keys. Null is no.</summary>
    public bool? HasKeys { get; init; }
}
