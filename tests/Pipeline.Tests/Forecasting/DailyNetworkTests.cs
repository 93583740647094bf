using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Sealed;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class DailyNetworkTests
{
    private const int FourthWeek = Targets.LongestLead + 27;

    [Fact]
    public void ChainInputsSeeASecondWaveUnderAFallingFirst()
    {
        double[] first = [.. Enumerable.Range(0, 140).Select(day => Bell(day, peakDay: 95))];
        double[] both = [.. first.Select((cases, day) => cases + Bell(day, peakDay: 160))];
        Assert.True(LatestChainInput(first, "growth_in_2_weeks") < 0);
        Assert.True(LatestChainInput(both, "growth_in_2_weeks") > 0);
        Assert.True(LatestChainInput(both, "newest_share") > 1);

        static double Bell(int day, int peakDay) => Math.Round(1000 * Math.Exp(-Math.Pow((day - peakDay) / 20.0, 2)));
    }

    [Fact]
    public void AnInputThatNeverVariedInTrainingIsHeldAtItsValue()
    {
        Example[] seen = [new([0, -1, 0, 2], [], 0, 1), new([0, 1, 0, 0], [], 0, 1)];
        Assert.Equal([0, 2, 0, 0.5f], InputLimits.Of(seen, columns: 2).Hold([3, 4, -3, 0.5f]));
    }

    [Fact]
    public void ANetworkThatAlwaysExpectsACrashIsDrawnToTheFlatLineOfASteadyFile()
    {
        double[] crash = Normal(median: -3, deviation: 0.3);
        Panel steady = PanelOf([.. Enumerable.Range(0, 12).Select(_ => Enumerable.Repeat(500.0, 250).ToArray())]);
        Calibration bounded = Calibration.Of(steady, _ => _ => crash, CalibrationMethod.Bounded);
        Calibration proportional = Calibration.Of(steady, _ => _ => crash, CalibrationMethod.Proportional);
        Assert.InRange(bounded.Apply(FourthWeek, crash, 3500)[Quantiles.Median], -0.25, 0);
        Assert.Equal(-3, proportional.Apply(FourthWeek, crash, 3500)[Quantiles.Median]);
    }

    [Fact]
    public void ANetworkThatIsRightKeepsItsMedian()
    {
        const double Growth = 0.02;
        double[] counts = [.. Enumerable.Range(0, 250).Select(day => Math.Round(100 * Math.Exp(Growth * day)))];
        Calibration calibration = Calibration.Of(PanelOf(counts), _ => Right, CalibrationMethod.Bounded);
        Assert.InRange(calibration.ChangeKept, 0.98, 1);

        static double[] Right(int target) => Normal(Growth * Math.Max(7, Targets.Leads[target]), deviation: 0.1);
    }

    [Fact]
    public void WideningAnAlreadyWideIntervalOfAFewCasesAddsLittle()
    {
        var most = new Stretch(2.75, 2.75);
        double[] wide = Normal(median: 0, deviation: 1.5);
        double[] widened = new Calibration(CalibrationMethod.Bounded, 1, most, most).Apply(FourthWeek, wide, 9);
        Assert.InRange(Math.Exp(widened[Quantiles.High95] - wide[Quantiles.High95]), 1.1, 5);
    }

    [Fact]
    public void ExtremeQuantilesStayFiniteAndApart()
    {
        double[] counts = Array.ConvertAll([11, 12, 13, 20, 1000.0], target => Targets.Decode(target, baseline: 1));
        Assert.Equal(counts.Distinct().Order(), counts);
        Assert.True(double.IsFinite(counts[^1]));
    }

    private static double[] Normal(double median, double deviation) =>
        Array.ConvertAll(Quantiles.Deviates, deviate => median + (deviation * deviate));

    private static Panel PanelOf(params double[][] series) =>
        Panel.KnownOn(Make.Table(series).Feeds, DateOnly.MaxValue);

    private static float LatestChainInput(double[] counts, string column)
    {
        FeatureBlock block = ChainFeatures.Block;
        float[] values = block.Compute(new Window(PanelOf(counts).Histories[0]), Sources.None);
        return values[^block.Columns.Length..][block.Columns.ToList().IndexOf(column)];
    }
}
