namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// A region with no epidemiology: smooth noise on the log scale, partly shared and partly local. The control learns
/// from these what the hybrid learns from epidemics.
/// </summary>
internal sealed class SmoothTrends
{
    /// <summary>SDs of the log count. With these, growth varies about as much as in the simulated epidemics.</summary>
    private static readonly Prior SharedSize = Prior.LogUniform(0.5, 2.2);
    private static readonly Prior LocalSize = Prior.LogUniform(0.4, 1.8);
    private static readonly Prior SmoothDays = Prior.LogUniform(12, 45);

    /// <summary>Places follow the shared trend with as much delay as variants take to reach them.</summary>
    private static readonly WholePrior DelayDays = NonlocalRegionPriors.VariantDelayDays;

    private readonly Random random;
    private readonly int days;
    private readonly double[] shared;

    public SmoothTrends(Random random, int days)
    {
        this.random = random;
        this.days = days;
        shared = Smooth(days + DelayDays.High, SharedSize);
    }

    /// <summary>Expected cases by day, on any scale.</summary>
    public double[] DrawPlace()
    {
        int lead = DelayDays.High - DelayDays.Draw(random);
        return [.. Smooth(days, LocalSize).Select((local, day) => Math.Exp(local + shared[day + lead]))];
    }

    private double[] Smooth(int length, Prior size) =>
        TrendRegion.Smooth(random, length, size.Draw(random), SmoothDays.Draw(random));
}
