using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// A Gaussian copula for the periods of a path. The error in log cases is a running sum of errors in growth, which
/// last. Each period's draws are replaced by the normal quantiles of their ranks, so that they agree with a forecast's
/// quantiles however few they are.
/// </summary>
/// <param name="LevelError">The SD of the error in log cases at the start.</param>
/// <param name="GrowthError">The SD of the error in a period's growth at the start.</param>
/// <param name="GrowthKept">The share of that error that lasts a period.</param>
/// <param name="GrowthDrift">The SD of its change in a period.</param>
/// <param name="Noise">The SD of each period's own error.</param>
internal sealed record Copula(
    double LevelError,
    double GrowthError,
    double GrowthKept,
    double GrowthDrift,
    double Noise
)
{
    /// <summary>The share of an error in growth that lasts a week.</summary>
    private const double WeeklyGrowthKept = 0.3;

    /// <summary>
    /// A day's own noise against a week's error in growth. A week's is each place's <see cref="OwnNoise"/>.
    /// </summary>
    private const double DailyNoise = 0.65;

    /// <summary>
    /// The share of an error in the level that lasts a week. With it, errors 4 and 9 weeks ahead correlate by 0.6, as
    /// do those 13 and 19 weeks ahead by 0.7. The training tables have 0.5 to 0.7, and 0.6 to 0.75.
    /// </summary>
    private const double WeeklyLevelKept = 0.955;

    /// <summary>
    /// Months' errors correlate by 0.75 between the first two, and by 0.3 between the first and the sixth.
    /// </summary>
    private static readonly Copula Monthly = new(
        LevelError: 0,
        GrowthError: 1,
        GrowthKept: 0.3,
        GrowthDrift: 0.95,
        Noise: 0.15
    )
    {
        LevelKept = 0.82,
    };

    private static readonly ConcurrentDictionary<int, double[]> KnownStrata = new();

    /// <summary>The trend under a daily forecast, whose own spreads tell how much noise lies over it.</summary>
    public static Copula DailyTrend { get; } =
        new(LevelError: 0.08, GrowthError: 0.015, GrowthKept: 1, GrowthDrift: 0.006, Noise: 0);

    /// <summary>Periods that have nothing in common.</summary>
    public static Copula PureNoise { get; } =
        new(LevelError: 0, GrowthError: 0, GrowthKept: 0, GrowthDrift: 0, Noise: 1);

    /// <summary>The share of the error in the level that lasts a period.</summary>
    private double LevelKept { get; init; } = 1;

    /// <summary>A stock keeps most of its people from one day to the next, so its days have no noise of their own.</summary>
    public static Copula Of(PlaceOutlook place) =>
        place.Period.IsDay && place.History.Scale.Measure == Measure.Stock
            ? Between(place.Period) with
            {
                Noise = 0,
            }
            : Between(place.Period);

    public static Copula Between(Period period)
    {
        if (period.IsMonth)
        {
            return Monthly;
        }

        double weeks = period.UsualWeeks;
        double kept = Math.Pow(WeeklyGrowthKept, weeks);
        double noise = period.IsDay ? DailyNoise : 0;
        return new Copula(LevelError: 0, weeks, kept, weeks * Math.Sqrt(1 - (kept * kept)), noise)
        {
            LevelKept = Math.Pow(WeeklyLevelKept, weeks),
        };
    }

    /// <summary>The middles of so many equal slices of a standard normal law.</summary>
    public static double[] Strata(int count) =>
        KnownStrata.GetOrAdd(count, _ =>
            [.. Enumerable.Range(0, count).Select(rank => Quantiles.Deviate((rank + 0.5) / count))]
        );

    /// <summary>The deviates of so many paths, period after period without end.</summary>
    public IEnumerable<double[]> Draw(int count, Random random)
    {
        double[] level = [.. Normal.Samples(random, 0, LevelError).Take(count)];
        double[] growth = [.. Normal.Samples(random, 0, GrowthError).Take(count)];

        var errors = new double[count];
        while (true)
        {
            for (int path = 0; path < count; path++)
            {
                growth[path] = (GrowthKept * growth[path]) + Normal.Sample(random, 0, GrowthDrift);
                level[path] = (LevelKept * level[path]) + growth[path];
                errors[path] = level[path] + (Noise > 0 ? Normal.Sample(random, 0, Noise) : 0);
            }

            yield return ByRank(errors);
        }
    }

    /// <summary>
    /// Deviates that take a share of their variance from others, such as those that all places have in common.
    /// </summary>
    public static double[] Joined(double[] own, double[] common, double share) =>
        ByRank([.. own.Zip(common, (mine, theirs) => (Math.Sqrt(1 - share) * mine) + (Math.Sqrt(share) * theirs))]);

    /// <summary>The normal quantile of each one's rank.</summary>
    public static double[] ByRank(double[] errors)
    {
        double[] strata = Strata(errors.Length);
        int[] order = [.. Enumerable.Range(0, errors.Length)];
        Array.Sort([.. errors], order);
        var deviates = new double[order.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            deviates[order[rank]] = strata[rank];
        }

        return deviates;
    }
}
