using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Reproduction;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Fits;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Tests.Fits;

/// <summary>The simulations print the rates that docs/mechanisms.md gives.</summary>
public class TrendTests
{
    private const int Runs = 200;
    private const int Weeks = 40;

    [Fact]
    public void AClusterAfterQuietDaysStaysInItsWeek() =>
        Assert.Equal(124, Trend([1, 0, 1, .. new double[10], 48, 35, 41]).Latest);

    [Fact]
    public void AnEndedOutbreakHasAnEmptyWeek()
    {
        RecentTrend trend = Trend([5, 20, 44, 60, 48, 30, 15, 9, 5, 3, 1, 1, .. new double[13]]);
        Assert.Equal(0, trend.Latest);
        Assert.False(trend.Reproduction.Mean > 0.7);
    }

    [Fact]
    public void ACorrectionCountsInItsWeekButIsNoFallInTransmission()
    {
        RecentTrend trend = Trend([.. Enumerable.Repeat(100.0, 30), -200, 100]);
        Assert.Equal(400, trend.Latest);
        Assert.Equal(1, trend.Reproduction.Mean, 0.01);
    }

    [Theory]
    [InlineData(5, 13, false)]
    [InlineData(5, 15, true)]
    [InlineData(12, 14, false)]
    [InlineData(12, 28, true)]
    public void RNeedsTheInfectorsOfTheLastWeek(double generation, int days, bool isKnown)
    {
        double mean = new ReproductionNumber(generation).EstimateFromReports([.. Enumerable.Repeat(100.0, days)]).Mean;
        Assert.Equal(isKnown, double.IsFinite(mean));
        Assert.False(Math.Abs(mean - 1) > 0.06);
    }

    [Theory]
    [InlineData(false, 0.01)]
    [InlineData(false, 0.25)]
    [InlineData(true, 0.01)]
    [InlineData(true, 0.25)]
    public void TheIntervalOfASteadyEpidemicHoldsOne(bool isWeekly, double noise)
    {
        var random = new Random(1);
        var estimator = new ReproductionNumber();
        int days = isWeekly ? 7 : 1;
        int covered = 0;
        int coveredByPoisson = 0;
        for (int run = 0; run < Runs; run++)
        {
            double[] reports = Observe(Enumerable.Repeat(400.0 * days, 140 / days), noise, random);
            double[] counts = [.. reports.SelectMany(count => Enumerable.Repeat(count / days, days))];
            ReproductionEstimate estimate = estimator.EstimateFromReports(counts, isWeekly);
            covered += estimate is { Low: <= 1, High: >= 1 } ? 1 : 0;
            coveredByPoisson += estimator.Estimate(counts) is { Low: <= 1, High: >= 1 } ? 1 : 0;
            Assert.InRange(estimate.High / estimate.Low, 1, 1.7 + (60 * noise));
        }

        Console.WriteLine($"weekly {isWeekly}, noise {noise}: {covered} of {Runs}; Poisson {coveredByPoisson}");
        Assert.InRange(covered, 0.9 * Runs, Runs);
    }

    [Theory]
    [InlineData(0.1, 0.7)]
    [InlineData(0.2, 0.5)]
    [InlineData(0.35, 0.3)]
    public void WeeklyCountsWarnOfASecondWaveAndSeldomOfOne(double noise, double leastDetected)
    {
        var random = new Random(1);
        int falseWeeks = 0;
        int falseRuns = 0;
        int steadyWeeks = 0;
        int detected = 0;
        for (int run = 0; run < Runs; run++)
        {
            int firstPeak = random.Next(8, 14);
            int secondPeak = firstPeak + random.Next(10, 20);
            double[] first = Wave(firstPeak, random);
            double[] both = [.. first.Zip(Wave(secondPeak, random), (one, other) => one + other)];
            int warned = Warnings(Observe(first, noise, random), 0, Weeks);
            falseWeeks += warned;
            falseRuns += Math.Min(1, warned);
            steadyWeeks += Warnings(Observe(Enumerable.Repeat(500.0, Weeks), noise, random), 0, Weeks);
            detected += Math.Min(1, Warnings(Observe(both, noise, random), firstPeak + 1, secondPeak));
        }

        Console.WriteLine(
            $"noise {noise}: of {Runs * Weeks} weeks, {falseWeeks} warned in one wave, {steadyWeeks} if steady; "
                + $"of {Runs} runs, {falseRuns} warned in one wave and {detected} before a second peak"
        );
        Assert.InRange(falseWeeks, 0, 0.01 * Runs * Weeks);
        Assert.InRange(steadyWeeks, 0, 0.02 * Runs * Weeks);
        Assert.InRange(detected, leastDetected * Runs, Runs);
    }

    [Fact]
    public void AWeeklyHistoryGetsTheWeeklyWarning()
    {
        double[] totals = [5, 30, 160, 600, 1100, 900, 450, 180, 70, 60, 190, 620];
        double[] days = [.. totals.SelectMany(total => Enumerable.Repeat(double.NaN, 6).Append(total))];
        Assert.StartsWith("new chain", RecentChains.Check(Known(days, CountKind.Weekly)).Text);
        Assert.Null(RecentChains.Check(Known(days[..^21], CountKind.Weekly)).Text);
    }

    private static History Known(double[] counts, CountKind kind) =>
        History.KnownOn(new CaseFeed(new CaseSeries("A", new DateOnly(2024, 1, 7), counts, kind)), DateOnly.MaxValue);

    private static RecentTrend Trend(double[] counts) =>
        RecentTrend.Of(Known(counts, default), new ReproductionNumber());

    /// <summary>How many of the weeks in a range end with a warning.</summary>
    private static int Warnings(double[] totals, int from, int until) =>
        Enumerable.Range(from, until - from).Count(week => ChainScanOfWeeks.Find(totals[..(week + 1)]) is not null);

    /// <summary>A logistic epidemic, which is none of the shapes that the warning fits.</summary>
    private static double[] Wave(int peakWeek, Random random)
    {
        double peak = 200 * Math.Pow(100, random.NextDouble());
        double growth = 0.5 + (0.7 * random.NextDouble());
        return [.. Enumerable.Range(-peakWeek, Weeks).Select(week => peak / Math.Pow(Math.Cosh(growth * week / 2), 2))];
    }

    /// <summary>Poisson counts whose mean has gamma noise with the given relative SD.</summary>
    private static double[] Observe(IEnumerable<double> means, double noise, Random random)
    {
        double shape = 1 / (noise * noise);
        return [.. means.Select(mean => Poisson.Sample(random, 1e-9 + (mean * Gamma.Sample(random, shape, shape))))];
    }
}
