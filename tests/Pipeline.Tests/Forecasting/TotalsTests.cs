using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Pretraining;
using FudanCcdc.Pipeline.Support;
using MathNet.Numerics.Statistics;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class TotalsTests
{
    private static readonly ReadyModel Model = new ModelCatalogue(RunLog.Silent) { Period = Period.Week }
        .Find("pretrained")
        .Prepare([], seed: 1);

    private static readonly double[][] Parts =
    [
        .. Enumerable.Range(1, 8).Select(seed => Seasons(60, 400 * seed, peakAhead: seed, seed)),
    ];

    private static readonly CaseTable WithTotal = Table([
        .. Parts,
        [.. Enumerable.Range(0, 60).Select(week => Parts.Sum(part => part[week]))],
    ]);

    [Fact]
    public void ATotalAgreesWithItsPartsWhetherOrNotTheyAreAskedFor()
    {
        Outlook all = Forecast(WithTotal);
        Assert.All(Enumerable.Range(0, 4), step =>
            Assert.Equal(
                1,
                all.Places[^1].Ahead[step][Quantiles.Median]
                    / all.Places.SkipLast(1).Sum(part => part.Ahead[step][Quantiles.Median]),
                0.03
            )
        );
        Assert.Equal(all.Places[^1].Ahead, Forecast(WithTotal with { Feeds = [WithTotal.Feeds[^1]] }).Places[0].Ahead);
    }

    [Fact]
    public void PathsAddUpAndKeepEachPlacesQuantiles()
    {
        Outlook outlook = Forecast(WithTotal);
        var paths = new SamplePaths(outlook);
        double[][] draws =
        [
            .. outlook.Places.Select(place =>
                paths.Of(place, [place.EndOf(1)], 1000).Select(path => path[0]).ToArray()
            ),
        ];
        Assert.All(Enumerable.Range(0, 1000), path =>
            Assert.Equal(draws[^1][path], draws[..^1].Sum(part => part[path]), 0.5)
        );
        Assert.All(outlook.Places.Zip(draws), place =>
            Assert.All((int[])[Quantiles.Low50, Quantiles.Median, Quantiles.Count - 1 - Quantiles.Low50], level =>
                Assert.Equal(1, place.Second.Quantile(Quantiles.Levels[level]) / place.First.Ahead[1][level], 0.03)
            )
        );
    }

    [Fact]
    public void ThePathsBehindATotalsPeakAddUpPastTheHorizon()
    {
        const int Weeks = 12;
        const int Count = 50;
        var horizon = new Horizon(Period.Week, 4) { RunsOn = true };
        Outlook outlook = Route.Forecast(Model, WithTotal, LastWeek.AddDays(4), horizon, Populations.None);
        var paths = new SamplePaths(outlook);

        double[][] last = [.. outlook.Places.Select(place => paths.Ahead(place, Weeks, Count)[Weeks - 1])];

        Assert.All(Enumerable.Range(0, Count), path =>
            Assert.Equal(last[^1][path], last[..^1].Sum(part => part[path]), 0.5)
        );
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.7)]
    public void TheSharedErrorIsRecoveredFromPlacesWithoutATotal(double share)
    {
        var random = new Random(1);
        double[] common = [.. Enumerable.Range(0, 120).Select(_ => random.Gaussian(0.2 * Math.Sqrt(share)))];
        CaseTable table = Table([
            .. Enumerable
                .Range(0, 20)
                .Select(_ =>
                    Array.ConvertAll(common, all => 1e4 * Math.Exp(all + random.Gaussian(0.2 * Math.Sqrt(1 - share))))
                ),
        ]);
        Assert.Equal(share, SharedError.Of(Panel.KnownOn(table.Feeds, LastWeek.AddDays(1))), 0.1);
    }

    private static Outlook Forecast(CaseTable table) =>
        Route.Forecast(Model, table, LastWeek.AddDays(4), new Horizon(Period.Week, 4), Populations.None);
}
