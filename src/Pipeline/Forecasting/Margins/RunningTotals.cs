using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>Moves a forecast of running totals as its days have been moved.</summary>
internal static class RunningTotals
{
    /// <summary>Day by day, the quantiles of how far the total lies above the cases so far. None falls.</summary>
    /// <param name="totals">The quantiles of each day's running total.</param>
    /// <param name="known">The cases so far.</param>
    /// <param name="oldDays">The quantiles of the days that those totals came from.</param>
    /// <param name="newDays">Those that take their place.</param>
    public static IEnumerable<double[]> Rises(double[][] totals, double known, double[][] oldDays, double[][] newDays)
    {
        var oldSums = new double[Quantiles.Count];
        var newSums = new double[Quantiles.Count];
        var rises = new double[Quantiles.Count];
        foreach ((int day, double[] total) in totals.Index())
        {
            TensorPrimitives.Add(oldSums, oldDays[day], oldSums);
            TensorPrimitives.Add(newSums, newDays[day], newSums);
            rises =
            [
                .. rises.Select((before, level) => Math.Max(before, Moved(total, oldSums, newSums, level) - known)),
            ];
            yield return rises;
        }
    }

    /// <summary>The median moves by all that the days' have. Their errors partly cancel, so the spread moves by less.</summary>
    private static double Moved(double[] total, double[] oldSums, double[] newSums, int level)
    {
        double oldSpread = oldSums[level] - oldSums[Quantiles.Median];
        double newSpread = newSums[level] - newSums[Quantiles.Median];
        double ownSpread = total[level] - total[Quantiles.Median];
        double uncancelled = oldSpread == 0 ? 1 : Math.Min(1, ownSpread / oldSpread);
        double shift = newSums[Quantiles.Median] - oldSums[Quantiles.Median];
        return total[level] + shift + (uncancelled * (newSpread - oldSpread));
    }
}
