using System.Collections.Concurrent;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>The other locations of a file, as places that an epidemic can come from.</summary>
internal sealed class Sources(IReadOnlyList<History> histories)
{
    /// <summary>Only the largest count, so that the work grows with the number of locations, not its square.</summary>
    private const int MostSources = 150;

    /// <summary>Two weeks give one growth rate.</summary>
    private const int FewestDays = 14;

    private const int MostDaysLate = 6;
    private const double FewestCases = 100;

    private readonly ConcurrentDictionary<DateOnly, Lazy<WeeklyCurve[]>> byDay = new();

    public static Sources None { get; } = new([]);

    /// <summary>Their curves up to a day, from nothing later.</summary>
    public WeeklyCurve[] Until(DateOnly day) =>
        histories.Count < 2 ? [] : byDay.GetOrAdd(day, _ => new Lazy<WeeklyCurve[]>(() => Largest(day))).Value;

    private WeeklyCurve[] Largest(DateOnly day) =>
        [
            .. histories
                .Select(history => history.Until(day))
                .Where(history => history.Length >= FewestDays && day.DaysAfter(history.LastDay) <= MostDaysLate)
                .Select(history => new WeeklyCurve(history))
                .Where(curve => curve.Cases >= FewestCases)
                .OrderByDescending(curve => curve.Cases)
                .Take(MostSources),
        ];
}
