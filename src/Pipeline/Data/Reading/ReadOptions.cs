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
}
