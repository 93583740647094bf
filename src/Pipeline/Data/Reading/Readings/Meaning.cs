namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>How a location's several series become one.</summary>
/// <param name="Totals">For a label, the value whose rows are used alone.</param>
/// <param name="Summed">The labels whose rows are added up.</param>
internal sealed record PartRule(Dictionary<string, string> Totals, string[] Summed);

/// <summary>What one location's numbers count.</summary>
internal sealed record PeriodRule(CountKind Counts)
{
    /// <summary>Which day of its week a weekly count's date is.</summary>
    public WeekDate? WeekDate { get; init; }

    /// <summary>The weekday of those dates, since another would call for another choice.</summary>
    public DayOfWeek? Weekday { get; init; }

    /// <summary>Daily rows are sums of seven days, of which every seventh is used.</summary>
    public bool AreRollingSums { get; init; }

    /// <summary>Running totals start from nothing and come a week apart, so each rise is a week's cases.</summary>
    public bool RisesAreWeeks { get; init; }
}

internal sealed record LocationRule(PartRule Parts, PeriodRule Period);

/// <summary>Which labels make a location's name.</summary>
/// <param name="Labels">Widest area first.</param>
/// <param name="Codes">Those of them that are shown only where two places share a name.</param>
/// <param name="Unassigned">Areas whose own row holds only the cases that no part of them has.</param>
internal sealed record Naming(string[] Labels, string[] Codes, string[] Unassigned)
{
    /// <summary>Null unless the labels are the user's keys. Then the value of each whose rows are totals, and are left out.</summary>
    public Dictionary<string, string>? KeyTotals { get; init; }
}

/// <summary>The median of a table's positive numbers between two dates, by which a change of unit shows.</summary>
internal sealed record TypicalValue(DateOnly From, DateOnly To, double Median, bool AreWhole);

/// <summary>What a table's numbers mean.</summary>
internal sealed record Meaning
{
    /// <summary>Labels that say what is counted, and their one value that is read.</summary>
    public required Dictionary<string, string> Subject { get; init; }

    public required Measure Measure { get; init; }

    public required bool IsMonthly { get; init; }

    public required Naming Locations { get; init; }

    /// <summary>Each report of a date holds only the cases added since the one before.</summary>
    public bool ReportsAddUp { get; init; }

    public bool TotalsRestartEachYear { get; init; }

    public bool AbsentDaysAreZero { get; init; }

    /// <summary>Whether renamed places are joined, and an earlier rhythm is left out. Null is no.</summary>
    public bool? FollowsChanges { get; init; }

    /// <summary>The user's word on any period with no row.</summary>
    public AbsentPeriods? Absent { get; init; }

    /// <summary>The table lists a part only when it has cases.</summary>
    public bool AbsentPartsAreZero { get; init; }

    public RepeatedRows? Repeated { get; init; }

    /// <summary>The rule of every location but the exceptions.</summary>
    public required LocationRule Usual { get; init; }

    public required Dictionary<string, LocationRule> Exceptions { get; init; }

    /// <summary>For each summed label, its groups of people. Of places, only any that are called a total.</summary>
    public required Dictionary<string, string[]> Groups { get; init; }

    public TypicalValue? Typical { get; init; }
}
