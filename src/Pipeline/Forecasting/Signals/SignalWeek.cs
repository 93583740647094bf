using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>What one signal advises for one place, on the log scale, in all places together or in its own.</summary>
/// <param name="Network">The change in the network's forecast, by step ahead and then by level.</param>
/// <param name="Gap">How much more the signal has risen than the counts, for a plain regression.</param>
internal sealed record SignalAdvice(double[][] Network, double Gap)
{
    /// <summary>The two shifts of the median, as <see cref="EarnedWeights"/> takes them.</summary>
    public double[] At(int step) => [Network[step][Quantiles.Median], Gap];
}

/// <summary>
/// One week of a file and its signals. A network that learnt from simulations forecasts a place without a signal, with
/// what it shows in all places together, and with the place's own.
/// </summary>
internal sealed class SignalWeek
{
    /// <summary>A larger gap is an accident of reporting, and counts as this.</summary>
    private const double LargestGap = 0.6;

    private readonly WeeklyForecaster network = BuiltInModels.Companion;
    private readonly CrossSection[] told;
    private readonly CrossSection[] pooled;

    public SignalWeek(PairedWeeks paired, DateOnly day, IEnumerable<LogHistory?[]> signals)
    {
        Plain = new CrossSection(paired.Counts, day, paired.Total, network.Fitter);
        told = [.. signals.Select(Plain.With)];
        pooled = Array.ConvertAll(told, file => file.With(file.Companion?.PooledOnly()));
    }

    /// <summary>The week without any signal.</summary>
    public CrossSection Plain { get; }

    /// <summary>Each signal; null for one that says nothing of this week.</summary>
    public CompanionSection?[] Signals => Array.ConvertAll(told, file => file.Companion);

    /// <summary>The forecast without a signal, and each signal's advice.</summary>
    public (double[][] Forecast, SignalAdvice[] Pooled, SignalAdvice[] Own) Advise(int place)
    {
        double[][] plain = network.Predict(Plain, place);
        var shared = new SignalAdvice[told.Length];
        var own = new SignalAdvice[told.Length];
        foreach ((int index, CrossSection file) in told.Index())
        {
            double[][] withPooled = network.Predict(pooled[index], place);
            double gap = file.Companion?.Pooled.Gap ?? 0;
            shared[index] = new SignalAdvice(Change(plain, withPooled), Limited(gap));
            own[index] = new SignalAdvice(
                Change(withPooled, network.Predict(file, place)),
                Limited((file.Companion?.Own(place)?.Gap ?? gap) - gap)
            );
        }

        return (plain, shared, own);
    }

    private static double Limited(double gap) => Math.Clamp(gap, -LargestGap, LargestGap);

    private static double[][] Change(double[][] before, double[][] after) =>
        [.. before.Zip(after, (one, other) => one.Zip(other, (old, changed) => changed - old).ToArray())];
}
