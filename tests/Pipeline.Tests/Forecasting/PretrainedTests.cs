using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Pretraining;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class PretrainedTests
{
    private static readonly IModel Pretrained = new ModelCatalogue(RunLog.Silent) { AllowLookAhead = true }.Find(
        "pretrained"
    );

    [Theory]
    [InlineData("WeeklyTotals")]
    [InlineData("SwitchToWeekly")]
    [InlineData("SkippedWeekends, Holidays")]
    [InlineData("Backlogs")]
    [InlineData("NegativeCorrections")]
    public void BeatsTheFlatLineHoweverWavesAreReported(string habits)
    {
        CaseFeed[] feeds =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(seed => new CaseFeed(
                    ReportingHabits.Apply(
                        new CaseSeries($"{seed}", Synthetic.Start, Synthetic.Waves(330, 800, 2 * seed)),
                        Enum.Parse<Habit>(habits),
                        seed,
                        DayOfWeek.Saturday
                    )
                )),
        ];
        ScoreRow row = Score(feeds);
        Assert.InRange(row.RelativeLogWis.Value, 0, 0.9);
        Assert.InRange(row.Coverage(Quantiles.Low95), 0.85, 1);
    }

    [Fact]
    public void CalibrationWidensIntervalsForADiseaseThatSwingsUnlikeAnyInTraining()
    {
        var random = new Random(1);
        double level = 0;
        CaseFeed[] feeds =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(place => new CaseFeed(
                    new CaseSeries(
                        $"{place}",
                        Synthetic.Start,
                        Enumerable
                            .Range(0, 330)
                            .Select(_ => Math.Round(2000 * Math.Exp(level = (0.97 * level) + random.Gaussian(0.15))))
                            .ToArray()
                    )
                )),
        ];
        Assert.InRange(Score(feeds).Coverage(Quantiles.Low50), 0.42, 0.65);
    }

    [Fact]
    public void FineTuningStartsFromItAndRemembersWhatItHasSeen()
    {
        LstmForecaster built = BuiltInModels.Before(new DateOnly(2022, 4, 1));
        LstmRecipe brief = built.Description.Settings with { Lessons = 24, MostBatches = 20 };
        var start = new LstmForecaster(built.Ensemble, built.Description with { Settings = brief });
        CaseTable data = Make.Table(Synthetic.Waves(100, 200, 1));

        Network tuned = start
            .FineTune([data.ToTrainOn(DateOnly.MaxValue)], seed: 1, limits: default, RunLog.Silent)
            .Network;

        Assert.Equal(built.TrainedUntil, tuned.TrainedUntil);
        double before = Make.Forecast(new ReadyModel("start", start), data, 100)[6].Median;
        double after = Make.Forecast(new ReadyModel("tuned", tuned), data, 100)[6].Median;
        Assert.InRange(Math.Abs(Math.Log(after / before)), 1e-4, 0.25);
    }

    [Theory]
    [InlineData("1997-12-31", null)]
    [InlineData("2003-04-10", 1997)]
    [InlineData("2022-03-31", 2011)]
    [InlineData("2022-04-01", 2022)]
    [InlineData("2023-09-30", 2022)]
    [InlineData("2023-10-01", 2023)]
    [InlineData("2026-01-07", 2025)]
    public void TheBuiltInModelOfADateWasTrainedBeforeIt(string date, int? lastYear)
    {
        DateOnly day = Formats.ParseIso(date)!.Value;
        Assert.All(Enum.GetValues<PeriodKind>(), period =>
        {
            DateOnly? until = BuiltInModels.For(day, period).TrainedUntil;
            Assert.Equal(lastYear, until?.Year);
            Assert.False(until >= day);
        });
    }

    [Fact]
    public void HabitsDelayCasesAndLoseNone()
    {
        var series = new CaseSeries("A", Synthetic.Start, Synthetic.Waves(210, 50, 1));
        Assert.Equal(
            series.Cumulative()[^1],
            ReportingHabits.Apply(series, Habit.WeeklyTotals, 1, DayOfWeek.Saturday).Cumulative()[^1]
        );
    }

    private static ScoreRow Score(CaseFeed[] feeds)
    {
        var test = new Backtest(
            new CaseTable("test", "", feeds, ""),
            [.. Enumerable.Range(26, 16).Select(week => Synthetic.Start.AddDays((7 * week) + 1))],
            new Horizon(Period.Week, 4)
        );
        return new ScoreTable(
            [test.Run(Pretrained, RunLog.Silent), test.Run(Make.Model("flat"), RunLog.Silent)],
            new Truth(feeds),
            "flat"
        ).Rows[0];
    }
}
