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

    /// <summary>Keep only the rows with these values in these columns.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Where { get; init; } = [];

    /// <summary>Columns whose rows are parts of one total.</summary>
    public IReadOnlyList<string> SumOver { get; init; } = [];

    /// <summary>Days at the end of each location's history to ignore, because they are still incomplete.</summary>
    public int DropLast { get; init; }

    internal string? Sheet { get; init; }

    internal string? Encoding { get; init; }

    internal DateOrder? DateOrder { get; init; }

    internal DecimalMark? Decimal { get; init; }

    internal WeekSystem? Weeks { get; init; }

    internal WeekDate? WeekDate { get; init; }

    internal RepeatedRows? Repeated { get; init; }
}

internal enum DateOrder
{
    Dmy,
    Mdy,
}

internal enum DecimalMark
{
    Dot,
    Comma,
}

internal enum WeekSystem
{
    Mmwr,
    Iso,
}

internal enum WeekDate
{
    Start,
    End,
}

internal enum RepeatedRows
{
    Sum,
    First,
    Last,
}
