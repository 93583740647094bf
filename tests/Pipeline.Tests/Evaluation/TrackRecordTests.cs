using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Tests.Evaluation;

public class TrackRecordTests
{
    private const int Origins = 8;

    [Fact]
    public void ARecordCountsTheIntervalsThatHeldAndSumsTheirScores()
    {
        // The model always says 100, with a 50 % interval of 93 to 107 and a 95 % interval of 80 to 120.
        double[] outcomes = [100, 100, 110, 150, 100, 85, 100, 60];
        TrackRecord record = Replay([.. Enumerable.Repeat(100.0, 20), .. outcomes], horizon: 1);

        Assert.Equal((Origins, 4, 6), (record.Forecasts, record.Inside50, record.Inside95));
        Assert.Equal(outcomes, record.Outcomes);
        Assert.Equal(WeeklyTables.LastWeek, record.Ends[^1]);
        Assert.Equal(outcomes.Sum(LogScore), record.Score, 1e-3);

        // The weighted interval score is twice the mean pinball loss.
        static double LogScore(double outcome) =>
            2
            * Quantiles
                .Levels.Zip(Steady.Values, (level, value) =>
                {
                    double error = Math.Log(1 + outcome) - Math.Log(1 + value);
                    return Math.Max(level * error, (level - 1) * error);
                })
                .Average();
    }

    [Fact]
    public void WeeksThatAreStillToComeAreNotScored() =>
        Assert.Equal(8 + 7 + 6 + 5, Replay([.. Enumerable.Repeat(100.0, 28)], horizon: 4).Forecasts);

    [Fact]
    public void FlatIsLevelWithItself()
    {
        TrackRecord record = Replay(WeeklyTables.Seasons(60, 500, 3, seed: 1), horizon: 4, ModelCatalogue.Flat);
        Assert.True(record.Score > 0);
        Assert.Equal(record.Score, record.FlatScore);
    }

    [Fact]
    public void SeedsOfAShareAreAveragedWithoutLosingItsDigits()
    {
        var unit = new Unit(WeeklyTables.LastWeek, "A", "wk inc case", 1, WeeklyTables.LastWeek);
        var model = new ModelForecasts(
            "hybrid",
            [
                [All(0.0012)],
                [All(0.0016)],
            ]
        );
        Assert.Equal(0.0014, model.Forecasts[0].Median, 1e-12);

        QuantileForecast All(double share) => new(unit, [.. Enumerable.Repeat(share, Quantiles.Count)]);
    }

    private static TrackRecord Replay(double[] counts, int horizon, IModel? model = null)
    {
        CaseTable data = WeeklyTables.Table([counts]);
        DateOnly[] origins =
        [
            .. Enumerable.Range(-Origins, Origins).Select(week => WeeklyTables.LastWeek.AddDays((7 * week) + 1)),
        ];
        var test = new Backtest(data, origins, new Horizon(Period.Week, horizon));
        return TrackRecord.Replay(
            model ?? new ReadyModel("steady", new Steady()) { StartsFromNowcast = false },
            test,
            new Truth(data.Feeds)
        )["P0"];
    }

    private sealed class Steady : IForecaster
    {
        public static double[] Values { get; } = [.. Quantiles.Deviates.Select(deviate => 100 + (10 * deviate))];

        public Func<int, Prospect> Prepare(Panel panel, Reach reach) =>
            Prospect.OrFailure(_ => new Prospect(Period.Week, [.. Enumerable.Repeat(Values, 4)]));
    }
}
