using CsCheck;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class SeasonTests
{
    private static readonly DateOnly Today = LastWeek.AddDays(4);

    [Theory]
    [InlineData("pretrained")]
    [InlineData("seasonal")]
    [InlineData("flat")]
    [InlineData("chains")]
    public void NoWeekDependsOnTheHorizon(string model)
    {
        CaseTable table = Table([Seasons(150, 3000, 9, 1), Seasons(150, 400, 11, 2)[..^1]]);
        QuantileForecast[] all = [.. Forecast(table, 26, model).Forecasts];
        Assert.Equal(2 * 26, all.Length);
        foreach (int horizon in (int[])[2, 4, 9])
        {
            Assert.Equal(
                all.Where(week => week.Unit.Horizon <= horizon).Values(),
                Forecast(table, horizon, model).Forecasts.Values()
            );
        }
    }

    [Fact]
    public void ARegularSeasonIsFollowedToItsPeakAndBack()
    {
        double[][] weeks = Forecast(Table([Seasons(6 * 52, 5000, 12, 1)]), 26).Places[0].Ahead;
        Assert.All(weeks.Index(), week =>
        {
            double truth = 5000 * Wave(week.Index + 1 - 12);
            Assert.Equal(0, Math.Log(week.Item[Quantiles.Median] / truth), 0.2);
            Assert.InRange(truth, week.Item[Quantiles.Low95], week.Item[Quantiles.High95]);
        });
    }

    [Fact]
    public void NeitherTheMedianNorTheSpreadJumpsAfterTheFourthWeek() => Gen.Int.ForAll(4, seed =>
        {
            var random = new Random(seed);
            double[][] weeks = Forecast(Table([Seasons(random.Next(20, 300), 5000, random.Next(52), random.Next())]), 8)
                .Places[0]
                .Ahead;
            foreach (int level in (int[])[Quantiles.Low50, Quantiles.Median, Quantiles.High50])
            {
                double[] logs = Array.ConvertAll(weeks, week => Math.Log(week[level]));
                Assert.Equal(logs[3] - logs[2], logs[4] - logs[3], 0.15);
            }
        });

    [Fact]
    public void TheSpreadFollowsHowWellTheFilesPastCouldBeForecast()
    {
        double[] regular = Seasons(6 * 52, 5000, 12, 1);
        double[] erratic =
        [
            .. regular.Select(
                (count, week) => Math.Round(count * Math.Exp(Math.Sin(week / 6.3) + Math.Sin(week / 13.7)))
            ),
        ];
        Assert.InRange(Width(erratic) / Width(regular), 2, 20);
    }

    [Fact]
    public void AFileWithNoEarlierSeasonGetsWideIntervalsAndSaysWhy()
    {
        double[] years = Seasons(6 * 52, 5000, 12, 1);
        Assert.InRange(Width(years[^20..]) / Width(years), 3, 50);
        Assert.Contains(Forecast(Table([years[^20..]]), 26).Places[0].Flags, flag =>
            flag.StartsWith("no earlier season", StringComparison.Ordinal)
        );
        Assert.NotEmpty(Forecast(Table([years[^20..]]), 26, "flat").Places[0].Flags);
        Assert.Empty(Forecast(Table([years[^20..]]), 4).Places[0].Flags);
        Assert.Empty(Forecast(Table([years]), 26).Places[0].Flags);
    }

    [Fact]
    public void LaterCountsChangeNothing()
    {
        double[] counts = Seasons(200, 5000, 12, 1);
        double[] other = [.. counts[..^10], .. counts[^10..].Select(count => 9 * count)];
        DateOnly earlier = Today.AddDays(-70);
        Assert.Equal(
            Forecast(Table([counts]), 26, today: earlier).Forecasts.Values(),
            Forecast(Table([other]), 26, today: earlier).Forecasts.Values()
        );
    }

    [Fact]
    public void DailyCountsAreForecastByWeekToTheSameEnd()
    {
        var random = new Random(1);
        double[] days =
        [
            .. Enumerable
                .Range(0, 4 * 364)
                .Select(day => Synthetic.Noisy(700 * Wave((day / 7.0) - (4 * 52) - 12), random)),
        ];
        CaseTable table = Make.Table(days);
        DateOnly today = Synthetic.Start.AddDays(days.Length);
        double[] medians = [.. Forecast(table, 26, today: today).Forecasts.Select(week => week.Median)];
        Assert.Equal(26, medians.Length);
        Assert.Equal(12, Array.IndexOf(medians, medians.Max()), 3.0);
        Assert.Equal(1, medians.Max() / 4900, 0.3);
        Assert.Equal(medians[..4], Forecast(table, 4, today: today).Forecasts.Select(week => week.Median));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(-8)]
    public void ThePeakIsFoundOnEitherSideOfToday(int weeksAhead)
    {
        PeakForecast peak = Peak(Seasons(6 * 52, 5000, weeksAhead, 1))!;
        Assert.Equal(weeksAhead, peak.Date[2].DaysAfter(LastWeek) / 7.0, 2.5);
        Assert.Equal(1, peak.Height[2] / 5000, 0.2);
        Assert.Equal(weeksAhead < 0 ? 1 : 0, peak.ChancePassed, 0.05);
        Assert.True(peak.Height[0] < peak.Height[2] && peak.Height[2] < peak.Height[^1]);
    }

    [Fact]
    public void APeakMayLieInWeeksThatWereNeverReported()
    {
        double[] counts = Seasons(4 * 52, 5000, -12, 1);
        counts.AsSpan(^18..^7).Fill(double.NaN);
        PeakForecast peak = Peak(counts)!;
        Assert.Equal(11, peak.Unreported);
        Assert.Equal(-12, peak.Date[2].DaysAfter(LastWeek) / 7.0, 3.0);
        Assert.InRange(5000, peak.Height[0], peak.Height[^1]);
    }

    [Fact]
    public void ALateLocationGetsThePeakOfTheSeasonThatHasBegunSince()
    {
        // The trough is due in eight weeks, so the next season opens in about two.
        DateOnly today = Today.AddDays(14);
        Outlook outlook = Forecast(Series(Seasons(6 * 52, 5000, 34, 1)), 4, today: today, runsOn: true);
        PeakForecast peak = PeakForecast.Of(outlook.Places[0], new SamplePaths(outlook), today)!;
        Assert.Equal(34, peak.Date[2].DaysAfter(LastWeek) / 7.0, 3.0);
        Assert.Equal(0, peak.ChancePassed, 0.02);
    }

    [Fact]
    public void ATotalHoldsAPartThatIsLate()
    {
        double[] early = Seasons(4 * 52, 3000, -8, 1);
        double[] rising = Seasons(4 * 52, 3000, 16, 2);
        double[] small = Seasons(4 * 52, 500, 0, 3);
        double[] total = [.. early.Select((count, week) => count + rising[week] + small[week])];
        CaseTable table = Series(early, rising[..^2], small, total);
        Outlook outlook = Forecast(table, 20);
        DateOnly[] week = [LastWeek.AddDays(7 * 16)];
        var paths = new SamplePaths(outlook);
        double[][] draws =
        [
            .. outlook.Places.Select(place => Array.ConvertAll(paths.Of(place, week, 50), path => path[0])),
        ];
        Assert.All(draws[3].Index(), sum => Assert.Equal(draws[..3].Sum(part => part[sum.Index]), sum.Item, 0.01));
        double[] medians = [.. outlook.Places.Select(place => place.CountsOf(week[0])![Quantiles.Median])];
        Assert.Equal(1, medians[3] / medians[..3].Sum(), 0.1);
    }

    [Fact]
    public void ASeriesWithNoSeasonHasNoPeak()
    {
        Assert.Null(Peak(new double[20]));
        var random = new Random(1);
        Assert.Null(Peak([.. Enumerable.Range(0, 200).Select(_ => Synthetic.Noisy(300, random))]));
    }

    [Fact]
    public void TheChanceAboveAQuantileIsWhatLiesAboveItsLevel()
    {
        Outlook outlook = Forecast(Table([Seasons(200, 50_000, 12, 1)]), 26);
        PlaceOutlook place = outlook.Places[0];
        Exceedance[] weeks = [.. Exceedance.Of(outlook, place, Threshold.Of(place.Ahead[9][Quantiles.High50]))];
        Assert.Equal(0.25, weeks[9].InPeriod, 0.005);
        Assert.All(weeks, week => Assert.InRange(week.ByPeriod, week.InPeriod, 1));
        Assert.Equal(weeks.Select(week => week.ByPeriod).Order(), weeks.Select(week => week.ByPeriod));
        Assert.InRange(weeks[^1].ByPeriod, weeks.Max(week => week.InPeriod) + 0.05, weeks.Sum(week => week.InPeriod));
    }

    internal static Outlook Forecast(
        CaseTable table,
        int weeks,
        string model = "pretrained",
        DateOnly? today = null,
        bool runsOn = false
    ) =>
        Route.Forecast(
            new ModelCatalogue(RunLog.Silent).Find(model).Prepare([], 1),
            table,
            today ?? Today,
            new Horizon(Period.Week, weeks) { RunsOn = runsOn },
            Populations.None
        );

    /// <summary>All start together, and the longest ends in the last week.</summary>
    internal static CaseTable Series(params double[][] places)
    {
        DateOnly start = LastWeek.AddDays(7 * (1 - places.Max(counts => counts.Length)));
        IEnumerable<CaseSeries> series = places.Select(
            (counts, index) => new CaseSeries($"P{index}", start, counts, CountKind.Weekly) { Period = Period.Week }
        );
        return new CaseTable("test", "", [.. series.Select(one => new CaseFeed(one))], "");
    }

    private static PeakForecast? Peak(double[] counts)
    {
        Outlook outlook = Forecast(Series(counts), 4, runsOn: true);
        return PeakForecast.Of(outlook.Places[0], new SamplePaths(outlook), Today);
    }

    private static double Width(double[] counts)
    {
        double[] week = Forecast(Series(counts), 20).Places[0].Ahead[^1];
        return LogHistory.ToLog(week[Quantiles.High95]) - LogHistory.ToLog(week[Quantiles.Low95]);
    }
}
