using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The 23 quantile levels that forecast hubs use.</summary>
internal static class Quantiles
{
    public const int Count = 23;
    public const int Median = 11;
    public const int Low50 = 6;
    public const int High50 = 16;
    public const int Low95 = 1;
    public const int High95 = 21;

    public static double[] Levels { get; } =
    [0.01, 0.025, .. Enumerable.Range(1, 19).Select(i => Math.Round(0.05 * i, 2)), 0.975, 0.99];

    /// <summary>Each level as a standard normal deviate, the scale on which quantiles are interpolated.</summary>
    public static double[] Deviates { get; } = Array.ConvertAll(Levels, Deviate);

    /// <summary>The ends of the 95 % and 50 % intervals around the median, ascending.</summary>
    public static double[] Five(double[] quantiles) =>
        [quantiles[Low95], quantiles[Low50], quantiles[Median], quantiles[High50], quantiles[High95]];

    public static double Deviate(double level) => level == 0.5 ? 0 : Normal.InvCDF(0, 1, level);

    /// <summary>The value at a deviate, on straight lines through the knots and beyond the outer ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Interpolate(ReadOnlySpan<double> deviates, ReadOnlySpan<double> values, double deviate)
    {
        // Bisects without a branch, since sampled deviates defeat the processor's prediction.
        int right = 1;
        for (int candidates = deviates.Length - 1; candidates > 1; candidates -= candidates / 2)
        {
            right += (deviates[right + (candidates / 2) - 1] < deviate ? 1 : 0) * (candidates / 2);
        }

        return values[right - 1]
            + (
                (values[right] - values[right - 1])
                * (deviate - deviates[right - 1])
                / (deviates[right] - deviates[right - 1])
            );
    }

    /// <summary>A count at a normal deviate, from its 23 quantiles.</summary>
    public static double CountAt(double[] quantiles, double deviate) =>
        Math.Max(0, Interpolate(Deviates, quantiles, deviate));

    /// <summary>
    /// A quantile of sorted draws, each of which stands for the middle of an equal slice of probability.
    /// </summary>
    public static double OfSorted(ReadOnlySpan<double> sorted, double level)
    {
        double position = Math.Clamp((level * sorted.Length) - 0.5, 0, sorted.Length - 1);
        int left = (int)position;
        int right = Math.Min(left + 1, sorted.Length - 1);
        return sorted[left] + ((sorted[right] - sorted[left]) * (position - left));
    }
}
