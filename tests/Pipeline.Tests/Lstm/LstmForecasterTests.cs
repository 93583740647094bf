using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;
using static FudanCcdc.Pipeline.Tests.WeeklyTables;

namespace FudanCcdc.Pipeline.Tests.Lstm;

/// <summary>A network that is small enough to train in a moment, on three places with a regular season.</summary>
public class LstmForecasterTests
{
    private const int PeakAhead = 12;

    private static readonly DateOnly Wednesday = LastWeek.AddDays(4);

    private static readonly LstmRecipe Small = LstmRecipe.Hybrid with
    {
        Members = 1,
        Hidden = 8,
        Dense = 24,
        MostBatches = 200,
        Lessons = 36,
        LearningRate = 0.01,
    };

    private static readonly double[][] Counts =
    [
        .. Enumerable.Range(1, 3).Select(seed => Seasons(260, 2000, PeakAhead, seed)),
    ];

    private static readonly TrainingTable[] Training = [new("", PanelSteps.Of(Table(Counts).ToTrainOn(Wednesday)))];

    private static readonly Lazy<LstmForecaster> Trained = new(() =>
        new LstmModel(Small, RunLog.Silent).Train(Training, seed: 1).Network
    );

    [Fact]
    public void TheControlDiffersFromTheHybridInTheMechanismAlone()
    {
        LstmRecipe hybrid = LstmRecipe.Hybrid;
        LstmRecipe control = LstmRecipe.Control;
        Assert.Equal(["nonlocal", "chains"], hybrid.Blocks.Except(control.Blocks));
        Assert.Equal(SimulationKind.Trends, control.Simulations);
        Assert.Equal(
            hybrid,
            control with
            {
                Name = hybrid.Name,
                Blocks = hybrid.Blocks,
                Simulations = hybrid.Simulations,
            }
        );
    }

    [Fact]
    public void OnAShortFileTheHybridBeatsCountsAlone()
    {
        double[][] places = [.. Enumerable.Range(1, 4).Select(seed => Seasons(75, 2000, PeakAhead + seed, seed))];
        CaseTable table = Table(places);
        var test = new Backtest(table, Period.Week.Ends(Wednesday.AddDays(-7 * 50), 45), new Horizon(Period.Week, 4))
        {
            RetrainEvery = 45,
        };

        ScoreRow hybrid = new ScoreTable(
            [test.Run(Make.Model("hybrid"), RunLog.Silent), test.Run(Make.Model("counts"), RunLog.Silent)],
            new Truth(table.Feeds),
            "counts"
        ).Rows[0];

        Assert.Equal(4 * 4 * 45, hybrid.Units.Length);
        Assert.InRange(hybrid.RelativeLogWis.Value, 0, 1);
    }

    [Fact]
    public void ItFollowsTheSeasonToItsPeakAndBack()
    {
        QuantileForecast[] weeks = [.. Forecast(Trained.Value, Table(Counts), new Horizon(Period.Week, 26)).Take(26)];

        Assert.Equal(LastWeek, Trained.Value.TrainedUntil);
        Assert.All(weeks, week =>
            Assert.Equal(0, Math.Log(week.Median / (2000 * Wave(week.Unit.Horizon - PeakAhead))), 0.35)
        );
    }

    [Fact]
    public void ItForecastsAlikeOnceSavedAndWhateverTheHorizon()
    {
        LstmForecaster opened = LstmForecaster.Read(Trained.Value.ToBytes());

        Assert.Equal(
            Forecast(Trained.Value, Table(Counts), new Horizon(Period.Week, 26))
                .Where(week => week.Unit.Horizon <= 4)
                .Values(),
            Forecast(opened, Table(Counts), new Horizon(Period.Week, 4)).Values()
        );
    }

    [Fact]
    public void LaterReleasesOfTheCountsOrOfASignalChangeNothing()
    {
        DateOnly origin = Wednesday.AddDays(-70);
        Assert.Equal(Values(_ => 1), Values(day => day > origin ? 9 : 1));

        double[] Values(Func<DateOnly, double> tamper)
        {
            CaseTable table = Table(Counts, [0.8, 1], tamper) with
            {
                Signals = [new SignalTable("signal", Table([.. Counts.Reverse()], [0.7, 1], tamper))],
            };
            return Forecast(Trained.Value, table, new Horizon(Period.Week, 4), origin).Values();
        }
    }

    [Fact]
    public void DaysKeepTheirWeekdayPatternAndAQuietPlaceStaysAtZero()
    {
        var random = new Random(1);
        double[] closedOnSundays =
        [
            .. Enumerable.Range(0, 140).Select(day => day % 7 == 0 ? 20 : Synthetic.Noisy(300, random)),
        ];

        QuantileForecast[] days =
        [
            .. Forecast(
                Trained.Value,
                Make.Table(closedOnSundays, new double[140]),
                new Horizon(Period.Day, 7),
                Synthetic.Start.AddDays(140)
            ),
        ];

        double[] busy = [.. days.Take(7).Select(day => day.Median)];
        Assert.InRange(busy[0], 5, 45);
        Assert.All(busy[1..], median => Assert.InRange(median, 220, 400));
        Assert.All(days.Where(day => day.Unit is { Location: "place 1", Target: TargetNames.Day }), day =>
            Assert.Equal(0, day.Median)
        );
    }

    [Fact]
    public void AStoppedTrainingGoesOnFromItsCheckpointToTheSameModel()
    {
        using var scratch = new Scratch();
        using var stop = new CancellationTokenSource();
        LstmRecipe brief = LstmRecipe.Counts with { Members = 1, Hidden = 8, Dense = 8, MostBatches = 20, Lessons = 8 };
        var stopping = new Listener(step =>
        {
            if (step is { Message: "Training counts", Done: 5 })
            {
                stop.Cancel();
            }
        });
        List<JobProgress> heard = [];

        Assert.Throws<OperationCanceledException>(() => Train(new RunLog(stopping, stop.Token), scratch["checkpoint"]));
        string resumed = Train(new RunLog(new Listener(heard.Add)), scratch["checkpoint"]);

        Assert.Equal(Train(RunLog.Silent, checkpoint: null), resumed);
        Assert.Contains(heard, step => step.Message.EndsWith("after round 6 of 20.", StringComparison.Ordinal));

        string Train(RunLog log, string? checkpoint) =>
            new LstmModel(brief, log) { Limits = new(Budget: null, checkpoint) }
                .Train(Training, seed: 1)
                .Network.Sha256;
    }

    [Fact]
    public void ACheckpointOfAnotherCalendarOrDiseaseIsNotUsed()
    {
        using var scratch = new Scratch();
        LstmRecipe brief = LstmRecipe.Counts with { Members = 1, Hidden = 8, Dense = 8, MostBatches = 20, Lessons = 8 };
        var local = new HolidayCalendar([new(Wednesday, "Fair", "place 0")]);
        StepTable plain = Training[0].Steps;
        StepTable[] steps =
        [
            plain,
            plain with
            {
                Calendar = local,
            },
            plain with
            {
                Calendar = local,
                GenerationDays = 12,
            },
        ];
        TrainingTable[] tables = Array.ConvertAll(steps, own => Training[0] with { Steps = own });
        List<JobProgress> heard = [];
        var model = new LstmModel(brief, new RunLog(new Listener(heard.Add)))
        {
            Limits = new(Budget: null, scratch["checkpoint"]),
        };

        Array.ForEach(tables, table => model.Train([table], seed: 1));

        Assert.Equal(2, heard.Count(step => step.Message.EndsWith("starts afresh.", StringComparison.Ordinal)));
    }

    [Fact]
    public void ABudgetThatCutsTrainingShortIsReported()
    {
        LstmRecipe brief = LstmRecipe.Counts with
        {
            Members = 1,
            Hidden = 8,
            Dense = 8,
            MostBatches = 100,
            Lessons = 8,
        };
        List<JobProgress> heard = [];
        var model = new LstmModel(brief, new RunLog(new Listener(heard.Add)))
        {
            Limits = new(TimeSpan.Zero, CheckpointPath: null),
        };

        model.Train(Training, seed: 1);

        Assert.Contains(heard, step => step.Message.Contains("allowed 20 of 100 batches", StringComparison.Ordinal));
    }

    private static IEnumerable<QuantileForecast> Forecast(
        LstmForecaster network,
        CaseTable table,
        Horizon horizon,
        DateOnly? date = null
    ) =>
        Route
            .Forecast(new ReadyModel("network", network), table, date ?? Wednesday, horizon, Populations.None)
            .Forecasts;

    private sealed class Listener(Action<JobProgress> hear) : IProgress<JobProgress>
    {
        public void Report(JobProgress value) => hear(value);
    }
}
