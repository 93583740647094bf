using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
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
        var start = (DailyForecaster)BuiltInModels.Before(DateOnly.MaxValue, PeriodKind.Day);
        CaseTable data = Make.Table(Synthetic.Waves(100, 200, 1));
        DailyRecipe brief = start.Description.Settings with { SimulatedRegions = 8, MostSteps = 10 };
        Network tuned = new DailyModel(brief, RunLog.Silent, start)
            .Train([Panel.KnownOn(data.Feeds, DateOnly.MaxValue)], 1)
            .Network;
        Assert.Equal(new DateOnly(2022, 3, 31), tuned.TrainedUntil);
        double before = Make.Forecast(Pretrained, data, 100)[6].Median,
            after = Make.Forecast(new ReadyModel("tuned", tuned), data, 100)[6].Median;
        Assert.InRange(Math.Abs(Math.Log(after / before)), 1e-4, 0.25);
    }

    [Theory]
    [InlineData("2003-04-10", true, null)]
    [InlineData("2022-03-31", false, null)]
    [InlineData("2022-04-01", false, "2022-03-31")]
    [InlineData("2023-09-30", true, "2022-03-31")]
    [InlineData("2023-10-01", true, "2023-09-30")]
    [InlineData("2026-01-07", true, "2025-06-28")]
    public void TheBuiltInModelOfADateWasTrainedBeforeIt(string date, bool weekly, string? trainedUntil) =>
        Assert.Equal(
            trainedUntil,
            BuiltInModels
                .Before(Formats.ParseIso(date)!.Value, weekly ? PeriodKind.Week : PeriodKind.Day)
                .TrainedUntil?.Iso()
        );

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
