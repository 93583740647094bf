using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class OddReportTests
{
    public static TheoryData<string> Models => ["pretrained", "nonlocal", "chains", "seasonal", "flat"];

    [Theory]
    [MemberData(nameof(Models))]
    public void ASteadyEpidemicStaysSteadyAndItsFirstDayAndTotalAgree(string model)
    {
        double[] counts = Steady(120);
        QuantileForecast[] forecasts = Make.Forecast(Make.Model(model), Make.Table(counts), 120);
        Assert.InRange(forecasts[27].Median, 140, 280);
        Assert.All(forecasts[0].Values.Zip(forecasts[28].Values), pair =>
            Assert.Equal(pair.First, pair.Second - counts.Sum(), 0.02)
        );

        IModel weekly = new ModelCatalogue(RunLog.Silent) { Period = Period.Week }.Find(model);
        int day = WeeklyTables.LastWeek.DaysAfter(Synthetic.Start) + 1;
        Assert.InRange(
            Make.Forecast(weekly, WeeklyTables.Table([Steady(40)]), day, TargetPeriod.Weekly)[3].Median,
            140,
            280
        );
    }

    [Theory]
    [InlineData(3, 0, "stray zero")]
    [InlineData(1, 4000, "backlog")]
    [InlineData(3, 60, "dip")]
    public void OneOddDayIsFlaggedAndLeavesTheLevel(int daysBack, double count, string flag)
    {
        double[] counts = Steady(90);
        counts[^daysBack] = count;
        var window = new Window(History.KnownOn(Make.Table(counts).Feeds[0], DateOnly.MaxValue));
        Assert.Contains(FlagsOf(window.History, Synthetic.Start.AddDays(90)), text =>
            text.Contains(flag, StringComparison.Ordinal)
        );
        Assert.Equal(1, window.LatestWeek / 1400, flag == "stray zero" ? 0.05 : 0.25);
    }

    [Fact]
    public void AClusterAfterQuietDaysAndAnOutbreaksEndAreLeftAsReported()
    {
        double[] cluster =
        [
            .. Enumerable.Range(0, 60).Select(day => day % 5 == 4 ? 1.0 : 0),
            .. new double[10],
            48,
            35,
            41,
        ];
        Assert.Equal(124, WindowOf(cluster).LatestWeek, 1e-9);

        double[] ended = [2, 11, 47, 110, 104, 50, 29, 16, 8, 4, 2, 1, .. new double[10]];
        Assert.Equal(0, WindowOf(ended).LatestWeek);
        Assert.DoesNotContain(FlagsOf(WindowOf(ended).History, Synthetic.Start.AddDays(ended.Length)), text =>
            text.StartsWith("stale", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ARestatedSeriesIsNotTakenForLateReports()
    {
        DateOnly[] weeks = [.. Enumerable.Range(-30, 31).Select(week => WeeklyTables.LastWeek.AddDays(7 * week))];
        IEnumerable<string> old = weeks[..^1].Select(week => $"{week.Iso()},{weeks[^2].AddDays(4).Iso()},200");
        IEnumerable<string> restated = weeks.Select(week => $"{week.Iso()},{weeks[^1].AddDays(4).Iso()},500");
        CaseTable table = Make.Read("date,as_of,weekly_cases\n" + string.Join('\n', old.Concat(restated)));
        Panel panel = Panel.KnownOn(table.Feeds, DateOnly.MaxValue);
        Assert.Equal(500, Nowcast.Of(panel).Places[0].Corrected.Series.Counts.Span[^1]);
    }

    private static Window WindowOf(double[] counts) =>
        new(History.KnownOn(Make.Table(counts).Feeds[0], DateOnly.MaxValue));

    private static double[] Steady(int periods)
    {
        var random = new Random(7);
        return [.. Enumerable.Range(0, periods).Select(_ => Synthetic.Noisy(200, random, relative: 0))];
    }

    private static IEnumerable<string> FlagsOf(History history, DateOnly referenceDate) =>
        DataFlags.Of(history, RecentTrend.Of(history), referenceDate);
}
