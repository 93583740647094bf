using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Pretraining;
using FudanCcdc.Pipeline.Support;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

/// <summary>Places whose course wanders, seen through noisy counts and through a clean signal.</summary>
public class SignalTests
{
    private const int Weeks = 70;

    private static readonly DateOnly Wednesday = LastWeek.AddDays(4);

    private static readonly ReadyModel Model = new ModelCatalogue(RunLog.Silent) { Period = Period.Week }
        .Find("pretrained")
        .Prepare([], seed: 1);

    private static readonly double[][] Course = Courses(seed: 1);

    private static readonly CaseTable Counts = Table(Seen(Course, noise: 0.2));

    [Fact]
    public void ACleanViewOfTheSameCourseHelpsAndNoiseOrAnotherDiseaseDoesNoHarm()
    {
        double plain = Loss(Counts);
        Assert.InRange(Loss(With(Seen(Course, noise: 0.03))) / plain, 0.5, 0.97);
        Assert.InRange(Loss(With(Seen(Courses(seed: 2), noise: 0.03))) / plain, 0.98, 1.01);
        Assert.InRange(
            Loss(With(Seen([.. Course.Select(place => Array.ConvertAll(place, _ => 500.0))], noise: 0.3))) / plain,
            0.99,
            1.01
        );
    }

    [Fact]
    public void ALaterReleaseOfTheSignalChangesNothing()
    {
        DateOnly origin = Wednesday.AddDays(-35);
        Assert.Equal(Values(_ => 1), Values(day => day > origin ? 7 : 1));

        double[] Values(Func<DateOnly, double> tamper) =>
            Forecast(
                Counts with
                {
                    Signals = [new SignalTable("s", Table(Seen(Course, 0.03), [0.8, 1], tamper))],
                },
                origin
            )
                .Forecasts.Values();
    }

    [Fact]
    public void APlaceWithoutTheSignalFollowsTheOthersAndAnOldSignalIsNotUsed()
    {
        double[][] rising =
        [
            .. Seen(Course, noise: 0.03).SkipLast(1).Select(place => (double[])[.. place[..^1], 1.5 * place[^1]]),
        ];
        Assert.True(Forecast(With(rising), Wednesday).Places[^1].Effects[0].Shifts[0][Quantiles.Median] > 0.05);

        CaseFeed[] old =
        [
            .. Table(rising).Feeds.Select(feed => new CaseFeed(feed.Latest.Until(LastWeek.AddDays(-14)))),
        ];
        Outlook outlook = Forecast(
            Counts with
            {
                Signals = [new SignalTable("s", new CaseTable("s", "", old, ""))],
            },
            Wednesday
        );
        Assert.Equal(Forecast(Counts, Wednesday).Forecasts.Values(), outlook.Forecasts.Values());
        Assert.False(outlook.Places[0].Effects[0].IsCurrent);
    }

    [Fact]
    public void ALocationThatStartsLaterChangesNothing()
    {
        DateOnly origin = Wednesday.AddDays(-70);
        CaseTable table = With(Seen(Course, noise: 0.03));
        var later = new CaseFeed(
            new CaseSeries("New", LastWeek, new double[] { 50 }, CountKind.Weekly) { Period = Period.Week }
        );
        Assert.Equal(
            Forecast(table, origin).Forecasts.Values(),
            Forecast(table with { AllFeeds = [.. table.Feeds, later] }, origin).Forecasts.Values()
        );
    }

    private static double[][] Courses(int seed)
    {
        var random = new Random(seed);
        double[] shared = random.Smooth(Weeks, 0.7, smoothSteps: 4);
        return
        [
            .. Enumerable
                .Range(0, 12)
                .Select(_ =>
                    random
                        .Smooth(Weeks, 0.4, smoothSteps: 4)
                        .Zip(shared, (own, all) => 800 * Math.Exp(own + all))
                        .ToArray()
                ),
        ];
    }

    private static double[][] Seen(double[][] course, double noise)
    {
        var random = new Random((int)(100 * noise));
        return Array.ConvertAll(course, place =>
            Array.ConvertAll(place, mean => Math.Round(mean * Math.Exp(random.Gaussian(noise))))
        );
    }

    private static CaseTable With(double[][] signal) => Counts with { Signals = [new SignalTable("s", Table(signal))] };

    private static Outlook Forecast(CaseTable table, DateOnly day) =>
        Route.Forecast(Model, table, day, new Horizon(Period.Week, 4), Populations.None);

    private static double Loss(CaseTable table) =>
        ScoredForecast
            .All(
                Enumerable.Range(2, 12).SelectMany(back => Forecast(table, Wednesday.AddDays(-7 * back)).Forecasts),
                new Truth(table.Feeds)
            )
            .Sum(forecast => forecast.LogScore.Total);
}
