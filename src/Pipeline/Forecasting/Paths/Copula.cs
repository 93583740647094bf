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
    /// <summary>
    /// The share of an error in growth that lasts a week, and a period's own noise against a week's error in growth.
    /// They give the correlations of real errors on influenza-like illness: 0.63 between the first two weeks, and 0.84
    /// between the third and fourth.
    /// </summary>
    private const double WeeklyGrowthKept = 0.3;

    private const double NoisePerWeeklyError = 0.65;

    /// <summary>The trend under a daily forecast, whose own spreads tell how much noise lies over it.</summary>
    public static Copula DailyTrend { get; } =
        new(LevelError: 0.08, GrowthError: 0.015, GrowthKept: 1, GrowthDrift: 0.006, Noise: 0);

    public static Copula Between(Period period)
    {
        double weeks = (double)period.UsualDays / Period.DaysInWeek;
        double kept = Math.Pow(WeeklyGrowthKept, weeks);
        return new Copula(LevelError: 0, weeks, kept, weeks * Math.Sqrt(1 - (kept * kept)), NoisePerWeeklyError);
    }

    /// <summary>The middles of so many equal slices of a standard normal law.</summary>
    public static double[] Strata(int count) =>
        [.. Enumerable.Range(0, count).Select(rank => Quantiles.Deviate((rank + 0.5) / count))];

    /// <summary>The deviates of so many paths, period after period without end.</summary>
    public IEnumerable<double[]> Draw(int count, Random random)
    {
        double[] level = [.. Normal.Samples(random, 0, LevelError).Take(count)];
        double[] growth = [.. Normal.Samples(random, 0, GrowthError).Take(count)];
        double[] strata = Strata(count);
        var errors = new double[count];
        while (true)
        {
            for (int path = 0; path < count; path++)
            {
                growth[path] = (GrowthKept * growth[path]) + Normal.Sample(random, 0, GrowthDrift);
                level[path] += growth[path];
                errors[path] = level[path] + (Noise > 0 ? Normal.Sample(random, 0, Noise) : 0);
            }

            yield return ByRank(errors, strata);
        }
    }

    /// <summary>Deviates that have a share of their variance in common with other places'.</summary>
    public static double[] Joined(double[] own, double[] common, double share) =>
        ByRank(
            [.. own.Zip(common, (mine, theirs) => (Math.Sqrt(1 - share) * mine) + (Math.Sqrt(share) * theirs))],
            Strata(own.Length)
        );

    private static double[] ByRank(double[] errors, double[] strata)
    {
        int[] order = [.. Enumerable.Range(0, errors.Length).OrderBy(path => errors[path])];
        double[] deviates = [.. strata];
        Array.Sort(order, deviates);
        return deviates;
    }
}
