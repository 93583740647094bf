using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;
using MathNet.Numerics.Statistics;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class FutureTests
{
    private static readonly IModel Pretrained = new ModelCatalogue(RunLog.Silent) { Period = Period.Week }.Find(
        "pretrained"
    );

    [Theory]
    [InlineData("proportion", 0.0042, Measure.Proportion)]
    [InlineData("percent_positive", 3.7, Measure.Percentage)]
    [InlineData("rate_per_100k", 0.63, Measure.Rate)]
    public void ASteadyValueKeepsItsLevelAndItsDigits(string header, double level, Measure measure)
    {
        var random = new Random(1);
        CaseTable table = Column(
            header,
            Enumerable.Range(0, 40).Select(_ => level * Synthetic.Noisy(1e4, random, 0.03) / 1e4)
        );
        Assert.Equal(measure, table.Feeds[0].Measure);
        QuantileForecast next = Forecast(table)[0];
        Assert.Equal(1, next.Median / level, 0.08);
        Assert.Equal(Quantiles.Count, next.Values.Distinct().Count());
    }

    [Fact]
    public void ARisingProportionStaysUnderOne()
    {
        CaseTable table = Column(
            "proportion",
            Enumerable.Range(0, 30).Select(week => 1 / (1 + Math.Exp((22 - week) / 3.0)))
        );
        Assert.All(Forecast(table), forecast => Assert.InRange(forecast.Values[^1], 0.9, 0.99999));
    }

    [Fact]
    public void PathsAgreeWithTheQuantilesAndTheirWeeksMoveTogether()
    {
        Outlook outlook = Future(Table([Seasons(120, 5000, 8, 1)]));
        PlaceOutlook place = outlook.Places[0];
        DateOnly[] weeks = [LastWeek.AddDays(7), LastWeek.AddDays(14)];
        double[][] paths = new SamplePaths(outlook).Of(place, weeks, 400);
        foreach (double level in (double[])[0.1, 0.5, 0.9])
        {
            Assert.Equal(
                1,
                paths.Select(path => path[1]).Quantile(level) / place.Ahead[1][Array.IndexOf(Quantiles.Levels, level)],
                0.01
            );
        }

        Assert.InRange(Correlation.Spearman(paths.Select(path => path[0]), paths.Select(path => path[1])), 0.5, 0.75);
    }

    [Fact]
    public void LongPathsPeakWhenTheSeasonDoes()
    {
        Outlook outlook = Future(Table([Seasons(260, 5000, 16, 1)]));
        double[][] paths = new SamplePaths(outlook).Of(
            outlook.Places[0],
            [.. Enumerable.Range(1, 35).Select(week => LastWeek.AddDays(7 * week))],
            200
        );
        Assert.Equal(16, paths.Select(path => 1.0 + Array.IndexOf(path, path.Max())).Median(), 2.0);
        Assert.Equal(1, paths.Select(path => path.Max()).Median() / 5000, 0.35);
    }

    [Fact]
    public void APastWeekComesFromTheNowcast()
    {
        Outlook outlook = Future(
            Table(
                [
                    [.. Enumerable.Repeat(1000.0, 40)],
                ],
                [0.6, 1]
            )
        );
        Assert.Equal(1000, outlook.Places[0].CountsOf(LastWeek)![Quantiles.Median], 40.0);
        Assert.Equal(1000, outlook.Places[0].CountsOf(LastWeek.AddDays(-70))![Quantiles.High95], 0.01);
        Assert.Null(outlook.Places[0].CountsOf(LastWeek.AddDays(7 * 53)));
    }

    private static CaseTable Column(string header, IEnumerable<double> values)
    {
        double[] all = [.. values];
        IEnumerable<string> rows = all.Select(
            (value, week) => $"{LastWeek.AddDays(7 * (week + 1 - all.Length)).Iso()},{value.Exact()}"
        );
        return Make.Read($"date,{header}\n{string.Join('\n', rows)}", new() { CountColumn = header });
    }

    private static QuantileForecast[] Forecast(CaseTable table) =>
        Make.Forecast(Pretrained, table, LastWeek.DaysAfter(Synthetic.Start) + 1, TargetPeriod.Weekly);

    private static Outlook Future(CaseTable table) =>
        Route.Forecast(
            Pretrained.Prepare([], 1),
            table,
            LastWeek.AddDays(4),
            Horizon.AsFarAsModelsReach(Period.Week),
            Populations.None
        );
}
