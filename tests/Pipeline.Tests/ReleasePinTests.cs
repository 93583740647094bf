using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Sealed;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;
using static FudanCcdc.Pipeline.Tests.StoredFormatTests;

namespace FudanCcdc.Pipeline.Tests;

/// <summary>
/// What files of each stored format gave when it was released, in full. The models are built-in ones as they were released.
/// Never write a pin again to make a test pass.
/// </summary>
public class ReleasePinTests
{
    /// <summary>A network's own log quantiles may differ only as single-precision sums do between processors.</summary>
    private const double RoundingOfNetwork = 1e-4;

    /// <summary>The nowcast and the calibration may move any quantile of a forecast by this much in log(count + 2).</summary>
    private const double ToleranceOfForecast = 0.05;

    private const double RoundingOfTables = 1e-8;

    [Theory]
    [InlineData("format-1-released-first")]
    [InlineData("format-1-released")]
    [InlineData("format-2-released-first")]
    [InlineData("format-2-released")]
    [InlineData("format-3-released")]
    [InlineData("format-4")]
    public void ANetworkGivesItsOwnQuantilesExactly(string model)
    {
        Network network = ModelFile.Open(Fixture(model + ".model"));
        Panel panel = Panel.KnownOn(TableFor(network).Feeds, DateOnly.MaxValue).AsCounts();

        Pin.Holds(model + ".network.csv", Pin.Of(OwnQuantiles(network, panel)), (pinned, now) =>
            Math.Abs(now - pinned) <= RoundingOfNetwork
        );
    }

    [Theory]
    [InlineData("format-1-released-first")]
    [InlineData("format-1-released")]
    [InlineData("format-2-released-first")]
    [InlineData("format-2-released")]
    [InlineData("format-3-released")]
    [InlineData("format-4")]
    public void EveryQuantileOfAModelsForecastStaysWithinTolerance(string model)
    {
        Network network = ModelFile.Open(Fixture(model + ".model"));
        CaseTable data = TableFor(network);
        Horizon horizon = Horizon.Choose(target: null, count: data.Period.IsMonth ? 12 : null, data);

        Outlook outlook = Route.Forecast(
            ModelCatalogue.Ready(model, network),
            data,
            data.NextReferenceDate,
            horizon,
            Populations.None
        );

        Pin.Holds(
            model + ".forecast.csv",
            Pin.Of(outlook.ForecastsOf(outlook.Places[0]).Select(forecast => forecast.Values)),
            (pinned, now) => Math.Abs(LogHistory.ToLog(now) - LogHistory.ToLog(pinned)) <= ToleranceOfForecast
        );
    }

    [Theory]
    [InlineData("format-1-released")]
    [InlineData("format-2-released")]
    [InlineData("format-3-released")]
    public void AnEarlierFormatIsFineTunedOnAUsersTableAndKeepsItsFormat(string model)
    {
        Network start = ModelFile.Open(Fixture(model + ".model"));
        Panel panel = TableFor(start).ToTrainOn(DateOnly.MaxValue);

        TrainingRun run = start.FineTune([panel], seed: 1, limits: default, RunLog.Silent);

        Network tuned = ModelFile.Read(run.Network.ToBytes(), "tuned");
        Assert.IsType(start.GetType(), tuned);
        Assert.True(tuned.TrainedUntil >= panel.Histories[0].LastDay);
        double moved = OwnQuantiles(start, panel)
            .Zip(OwnQuantiles(tuned, panel), (before, after) =>
                Math.Abs(after[Quantiles.Median] - before[Quantiles.Median])
            )
            .Average();
        Assert.InRange(moved, RoundingOfNetwork, 1);
    }

    [Theory]
    [InlineData("format-1-nonlocal")]
    [InlineData("format-1-chains")]
    [InlineData("format-1-seasonal")]
    [InlineData("format-1-import")]
    [InlineData("format-1-renewal")]
    [InlineData("format-1-seasonal-gamma")]
    [InlineData("format-1-chains-interval")]
    public void AFitGivesEveryDayAndStateAsItDidWithAndWithoutAWhatIf(string fit)
    {
        DateOnly from = CaseForecasts.Simulate(Fixture(fit + ".json")).Run.Result.Start.AddDays(20);
        var whatIf = new SimulateOptions
        {
            Scalings = [new Scaling("beta", 0.9, from), new Scaling("ell", 1.05, from.AddDays(5))],
        };
        using var table = new StringWriter();

        SimulationTable.Write(table, CaseForecasts.Simulate(Fixture(fit + ".json"), whatIf).Run);

        Pin.Holds(fit + ".simulation.csv", table.ToString(), IsSameNumber);
    }

    [Fact]
    public void AnArchiveGivesWhatWasKnownOnEachDate()
    {
        CaseFeed feed = Assert.Single(Make.Read(File.ReadAllText(Fixture("format-1-archive.csv"))).Feeds);
        using var table = new StringWriter();

        foreach (DateOnly release in Period.WeekEndingOn(new DateOnly(2025, 1, 8)).Ends(new DateOnly(2025, 1, 8), 3))
        {
            SeriesTable.Write(table, [History.KnownOn(feed, release).Series]);
        }

        Pin.Holds("format-1-archive.data.csv", table.ToString(), IsSameNumber);
    }

    [Fact]
    public void AReadingGivesTheSameSeries()
    {
        var options = new ReadOptions { Saved = TableReading.Open(Fixture("format-1-reading.json")) };
        using var table = new StringWriter();

        CaseTable data = Make.Read(File.ReadAllText(Fixture("format-1-reading-table.csv")), options);
        SeriesTable.Write(table, data.Feeds.Select(feed => feed.Latest));

        Pin.Holds("format-1-reading.data.csv", table.ToString(), IsSameNumber);
    }

    [Fact]
    public void AReadingWithKeysGivesItsMargins()
    {
        var options = new ReadOptions { Saved = TableReading.Open(Fixture("format-1-keys.json")) };
        CaseTable data = CaseForecasts.Load(Fixture("format-1-keys-table.csv"), options).Table;
        Assert.Equal([22, 18, 14], data.Find("all/all").Latest.Counts.ToArray());
    }

    [Fact]
    public void AnArchivesEndTellsItFromACutOne()
    {
        using var scratch = new Scratch();
        File.Copy(Fixture("format-1-archive.end"), scratch[".kept.csv.end"]);
        File.Copy(Fixture("format-2-archive.csv"), scratch["kept.csv"]);
        ArchiveEnd.Require(scratch["kept.csv"]);

        File.WriteAllLines(scratch["kept.csv"], File.ReadAllLines(scratch["kept.csv"])[..^1]);

        Assert.Throws<InputException>(() => ArchiveEnd.Require(scratch["kept.csv"]));
    }

    [Fact]
    public void ARunsRecentReportsAreReadBack() =>
        Assert.Equal([("A/0-14", new DateOnly(2025, 1, 4), 12.0)], RecentTable.Read(Fixture("format-1-recent.csv")));

    private static bool IsSameNumber(double pinned, double now) =>
        Math.Abs(now - pinned) <= RoundingOfTables * (1 + Math.Abs(pinned));

    /// <summary>The first place's 23 quantiles for each target, before any adaptation or calibration.</summary>
    private static IEnumerable<double[]> OwnQuantiles(Network opened, Panel panel)
    {
        if (opened is LstmForecaster lstm)
        {
            var alone = new LstmForecaster(lstm.Ensemble, lstm.Description) { Adapts = false, Calibrates = false };
            Prospect prospect = alone.Prepare(panel, new Reach { Leads = Horizon.MostWeeks })(0);
            return prospect.Ahead.Select(counts =>
                Array.ConvertAll(counts, count => Math.Log(count + LogHistory.Offset))
            );
        }

        var network = (SealedNetwork)opened;
        DateOnly lastDay = panel.Histories[0].LastDay;
        if (network is WeeklyForecaster weekly)
        {
            return weekly.Predict(new CrossSection(panel.Logs, lastDay, total: -1, weekly.Fitter), place: 0);
        }

        if (network is DailyForecaster daily)
        {
            FeatureSet features = daily.Description.Settings.Features();
            float[] input = features.Compute(new Window(panel.Histories[0]), new Sources(panel.Histories));
            float[] prediction = network.Ensemble.Predict(daily.Description.Limits?.Hold(input) ?? input);
            return Enumerable.Range(0, Targets.Count).Select(target => network.QuantilesOf(prediction, target));
        }

        (_, Func<int, float[]> inputAt) = new SeasonSection(panel.Logs, lastDay, total: -1).View(0);
        return Enumerable.Range(1, 12).Select(lead => network.QuantilesOf(network.Ensemble.Predict(inputAt(lead)), 0));
    }

    /// <summary>Two places, and long enough for every step of the network's kind. The weeks have late reports.</summary>
    private static CaseTable TableFor(Network network) =>
        network switch
        {
            DailyForecaster => Make.Table(Synthetic.Waves(400, 300, 1), Synthetic.Waves(400, 90, 2)),
            WeeklyForecaster or LstmForecaster => WeeklyTables.Table(
                [WeeklyTables.Seasons(200, 3000, 5, 1), WeeklyTables.Seasons(200, 900, 7, 2)],
                shares: [0.85, 1]
            ),
            _ => new CaseTable("", "", [Months(500, seed: 1), Months(60, seed: 2)], ""),
        };

    private static CaseFeed Months(double size, int seed)
    {
        var random = new Random(seed);
        IEnumerable<double> means = Enumerable.Range(0, 80).Select(month => size * Math.Exp(Math.Sin(month / 1.9)));
        double[] counts = [.. means.Select(mean => Synthetic.Noisy(mean, random, relative: 0.2))];
        return new CaseFeed(
            new CaseSeries($"place {seed}", new DateOnly(2019, 1, 31), counts, CountKind.Monthly)
            {
                Period = Period.Month,
            }
        );
    }
}
