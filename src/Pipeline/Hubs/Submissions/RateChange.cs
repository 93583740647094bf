namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Sorts the change from a baseline period to a later one into five categories.</summary>
internal sealed record RateChange
{
    private const int CategoryCount = 5;
    private const int Stable = 2;

    /// <summary>The target whose change it is.</summary>
    public required string Of { get; init; }

    /// <summary>The hub's names, from a large fall to a large rise.</summary>
    public required string[] Categories { get; init; }

    /// <summary>The horizon of the period that changes are measured from.</summary>
    public required int BaselineHorizon { get; init; }

    /// <summary>The thresholds are per this many people. If null, they are in the target's own unit.</summary>
    public double? Per { get; init; }

    /// <summary>By horizon, the size under which a change is stable.</summary>
    public required Dictionary<int, double> StableBelow { get; init; }

    /// <summary>By horizon, the size from which a change is large.</summary>
    public required Dictionary<int, double> LargeFrom { get; init; }

    /// <summary>A change of fewer cases than this is stable, however small the population.</summary>
    public double StableBelowCount { get; init; }

    internal bool IsSound =>
        Categories.Length == CategoryCount
        && Categories.Distinct().Count() == CategoryCount
        && Per is null or > 0
        && StableBelow.Count == LargeFrom.Count
        && StableBelow.All(pair => pair.Value >= 0 && LargeFrom.GetValueOrDefault(pair.Key, -1) >= pair.Value);

    public string CategoryOf(double change, int horizon, double population)
    {
        double size = Math.Abs(change);
        double rate = Per is double people ? size * people / population : size;
        if (rate < StableBelow[horizon] || size < StableBelowCount)
        {
            return Categories[Stable];
        }

        int steps = rate >= LargeFrom[horizon] ? 2 : 1;
        return Categories[Stable + (Math.Sign(change) * steps)];
    }
}
