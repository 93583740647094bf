namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>One period's 23 quantiles of log(count + 2), ascending.</summary>
internal readonly record struct LogQuantiles(double[] Logs)
{
    /// <summary>The log of a count that no place has, so that every quantile stays finite.</summary>
    private const double LargestLog = 30;

    public double Median => Logs[Quantiles.Median];

    /// <summary>From a network's few levels, on straight lines between their normal deviates.</summary>
    /// <param name="deviates">Those levels'.</param>
    /// <param name="changes">Its quantiles.</param>
    /// <param name="origin">What they are changes from.</param>
    public static LogQuantiles Of(ReadOnlySpan<double> deviates, ReadOnlySpan<float> changes, double origin)
    {
        Span<double> knots = stackalloc double[changes.Length];
        for (int knot = 0; knot < knots.Length; knot++)
        {
            knots[knot] = origin + changes[knot];
        }

        var logs = new double[Quantiles.Count];
        for (int level = 0; level < logs.Length; level++)
        {
            logs[level] = Quantiles.Interpolate(deviates, knots, Quantiles.Deviates[level]);
        }

        return new LogQuantiles(logs);
    }

    /// <summary>A share of the way to another period's, level by level.</summary>
    public LogQuantiles Towards(LogQuantiles other, double share)
    {
        var logs = new double[Logs.Length];
        System.Numerics.Tensors.TensorPrimitives.Lerp<double>(Logs, other.Logs, share, logs);
        return new LogQuantiles(logs);
    }

    public LogQuantiles Less(double effect) => new(Array.ConvertAll(Logs, log => log - effect));

    public double[] ToCounts() => Array.ConvertAll(Logs, log => LogHistory.ToCount(Math.Min(log, LargestLog)));
}
