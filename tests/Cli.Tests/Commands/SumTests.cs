using FudanCcdc.Cli.Tests.Commands.Submitting;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Cli.Tests.Commands;

/// <summary>The sum that a table with no total is given is a margin of its locations.</summary>
public sealed class SumTests : IDisposable
{
    private const int Weeks = 70;

    private static readonly DateOnly LastWeek = new(2025, 3, 1);
    private static readonly string[] Places = ["A", "B", "C", "D", "E", "F"];
    private static readonly string[] AddedUpFlat = ["--total", "sum", "--model", "flat"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ItsQuantilesAreThoseOfItsLocationsSamplesAddedUp()
    {
        // Each place has its own season, so their sum's past says little of its future.
        Forecast(
            "out",
            Table(Places.SelectMany((place, index) => RowsOf(place, peak: 9 * index))),
            "--samples",
            "2000"
        );

        double[] sums =
        [
            .. Rows("out/samples.csv")
                .Where(row => row["horizon"] == "4")
                .GroupBy(row => row["output_type_id"], (_, future) => future.Sum(Value)),
        ];
        Assert.InRange(sums.Median() / Quantile("out/sum/forecast.csv", "0.5", horizon: "4"), 0.98, 1.02);
        Assert.All((string[])["0.1", "0.9"], level =>
            Assert.InRange(
                sums.Quantile(Tool.Number(level)) / Quantile("out/sum/forecast.csv", level, horizon: "4"),
                0.93,
                1.07
            )
        );
    }

    [Fact]
    public void ItMovesNoLocationsForecast()
    {
        string table = Table(Places.SelectMany(place => RowsOf(place)));

        Forecast("summed", table);
        Forecast("named", table, "--total", "A");

        Assert.True(File.Exists(scratch["summed/sum/forecast.csv"]));
        Assert.Equal(File.ReadAllText(scratch["named/forecast.csv"]), File.ReadAllText(scratch["summed/forecast.csv"]));
    }

    [Fact]
    public void ShardsMergeIntoTheSameSumSamplesAndBeds()
    {
        string table = Table(Places.SelectMany(place => RowsOf(place)));
        string[] flags = ["--samples", "50", "--stay-mean", "6"];

        Forecast("whole", table, flags);
        Forecast("1", table, [.. flags, "--shard", "1/2"]);
        Forecast("2", table, [.. flags, "--shard", "2/2"]);
        Tool.Succeeds($"merge {scratch["1"]} {scratch["2"]} --out {scratch["merged"]}");

        Assert.All((string[])["sum/forecast.csv", "sum/beds.csv", "samples.csv", "beds.csv"], name =>
            Assert.Equal(File.ReadAllText(scratch["whole/" + name]), File.ReadAllText(scratch["merged/" + name]))
        );
    }

    [Fact]
    public void ARowThatOnlyLooksLikeTheTotalIsNoneOnceTheUserAddsItUp()
    {
        string table = Table([
            .. RowsOf("A", size: 3000),
            .. RowsOf("B", size: 3000),
            .. RowsOf("Capital", size: 6000),
        ]);

        Assert.NotEqual(0, SamplesOfCapitalApartFromTheOthers("--total", "sum"));
        Assert.Equal(0, SamplesOfCapitalApartFromTheOthers());

        int SamplesOfCapitalApartFromTheOthers(params string[] flags)
        {
            Forecast("out", table, [.. flags, "--samples", "20"]);
            return Rows("out/samples.csv")
                .GroupBy(row => (row["horizon"], row["output_type_id"]))
                .Select(future =>
                    future.Single(row => row["location"] == "Capital") is var capital
                        ? Value(capital) / (future.Sum(Value) - Value(capital))
                        : 0
                )
                .Count(ratio => Math.Abs(ratio - 1) > 0.03);
        }
    }

    [Fact]
    public void APartWhoseWeeksEndOnAnotherDayCountsOnce()
    {
        Forecast(
            "out",
            Table([.. Steady("A", 300), .. Steady("B", 200), .. Steady("C", 250, daysEarly: 1)]),
            AddedUpFlat
        );

        Assert.Equal(750, Quantile("out/sum/forecast.csv", "0.5"), tolerance: 15);
    }

    [Fact]
    public void ASmallPartThatIsTooNewToForecastIsStillHeldAndFlagged()
    {
        IEnumerable<string> newcomer = Steady("D", 100).TakeLast(1);
        string table = Table([.. Steady("A", 300), .. Steady("B", 250), .. Steady("C", 350), .. newcomer]);

        Assert.Equal(3, Tool.Run($"forecast {table} --model flat --total sum --out {scratch["out"]}").Code);

        Assert.Equal(1000, Quantile("out/sum/forecast.csv", "0.5"), tolerance: 20);
        Assert.Contains("remainder: it is 1.1", Rows("out/sum/status.csv")[0]["flags"], StringComparison.Ordinal);
    }

    [Fact]
    public void ASumThatALatePartEndsStillFollowsTheOthersNewestReports()
    {
        IEnumerable<string> risen = Steady("B", 300).SkipLast(2).Concat(Steady("B", 500).TakeLast(2));

        Forecast(
            "out",
            Table([.. Steady("A", 400).SkipLast(2), .. risen, .. Steady("C", 300)]),
            [.. AddedUpFlat, "--samples", "20"]
        );

        Assert.Contains("stale: the sum ends", Rows("out/sum/status.csv")[0]["flags"], StringComparison.Ordinal);
        Assert.Equal(1200, Quantile("out/sum/forecast.csv", "0.5"), tolerance: 40);
    }

    [Fact]
    public void AStockByDayIsNotAddedToStocksByWeek()
    {
        IEnumerable<string> daily = Enumerable
            .Range(-200, 201)
            .Select(day => $"D,{MadeUpHub.Iso(LastWeek.AddDays(day))},{100 + (day % 3)}");
        string table = Table(
            [.. Steady("A", 300), .. Steady("B", 250), .. Steady("C", 350), .. daily],
            header: "patients"
        );

        Forecast("out", table, [.. AddedUpFlat, "--measure", "stock"]);

        Assert.Equal(900, Quantile("out/sum/forecast.csv", "0.5"), tolerance: 20);
        Assert.Contains("left out", Rows("out/sum/status.csv")[0]["flags"], StringComparison.Ordinal);
    }

    [Fact]
    public void ASlashInALabelOfItsOwnColumnNestsNothing()
    {
        string[] places = ["Alpha,", "Alpha/Beta,", "Gamma,", "Gamma,North", "Gamma,South"];
        int[] sizes = [400, 350, 500, 200, 300];
        IEnumerable<string> rows = places.SelectMany((place, index) => RowsOf(place, peak: 9 * index, sizes[index]));

        Forecast("out", Table(rows, "country,province"), "--model", "flat");

        Dictionary<string, string> sum = Rows("out/sum/status.csv")[0];
        Assert.Equal("Sum of 3 locations", sum["location"]);
        Assert.Contains("left out: 2 locations that a wider area", sum["flags"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sum/forecast.csv", "Sum of 300 locations", "--total", "sum")]
    [InlineData("forecast.csv", "all", "--by", "location")]
    [InlineData("forecast.csv", "Nation", "--total", "Nation")]
    public void ManyPlacesThatSeldomHaveACaseAddUpToTheirKnownRate(string file, string total, string flag, string value)
    {
        const int Count = 300;
        const int CasesAWeek = 6;
        var random = new Random(1);
        ILookup<(int Place, int Week), int> cases = Enumerable
            .Range(1 - Weeks, Weeks)
            .SelectMany(week => Enumerable.Repeat(week, Poisson.Sample(random, CasesAWeek)))
            .ToLookup(week => (random.Next(Count), week));
        IEnumerable<string> rows = Enumerable
            .Range(0, Count)
            .SelectMany(place => Weekly($"P{place}", daysEarly: 0, week => cases[(place, week)].Count()));
        string[] nation = Weekly("Nation", daysEarly: 0, week =>
            cases.SelectMany(weeks => weeks).Count(one => one == week)
        );

        Forecast("out", Table(total == "Nation" ? rows.Concat(nation) : rows), flag, value, "--samples", "100");

        Dictionary<string, string>[] medians = Array.FindAll(Rows("out/" + file), row =>
            (row["location"], row["output_type_id"]) == (total, "0.5")
        );
        Assert.Equal(4, medians.Length);
        Assert.All(medians, median => Assert.InRange(Value(median), CasesAWeek - 2, CasesAWeek + 2));
        if (file == "forecast.csv")
        {
            Assert.InRange(
                Rows("out/samples.csv").Where(row => row["location"] == total).Select(Value).Median(),
                CasesAWeek - 2,
                CasesAWeek + 2
            );
        }

        bool isFlagged = File.ReadAllText(
                scratch["out/" + file.Replace("forecast", "status", StringComparison.Ordinal)]
            )
            .Contains("unreconciled", StringComparison.Ordinal);
        Assert.Equal(flag != "--by", isFlagged);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(1)]
    public void SteadyDaysOfFewCasesGiveASteadySumAndItsBeds(double rate)
    {
        const int Count = 30;
        const int Stay = 6;
        var random = new Random(1);
        IEnumerable<string> rows =
            from place in Enumerable.Range(0, Count)
            from day in Enumerable.Range(-200, 201)
            select $"P{place},{MadeUpHub.Iso(LastWeek.AddDays(day))},{Poisson.Sample(random, rate)}";

        Forecast("out", Table(rows, header: "new_cases"), "--target", "weekly", "--stay-mean", $"{Stay}");

        Assert.InRange(Quantile("out/sum/forecast.csv", "0.5", horizon: "4") / (7 * Count * rate), 0.8, 1.2);
        Assert.InRange(Quantile("out/sum/beds.csv", "0.5", horizon: "4") / (Stay * Count * rate), 0.8, 1.25);
    }

    [Fact]
    public void KeysThatWouldShareANameAreRefused()
    {
        string table = Table([.. RowsOf("North,A/B"), .. RowsOf("North/A,B")], "region,district");

        Tool.Refuses(
            $"forecast {table} --by region --by district --out {scratch["out"]}",
            "both be called 'North/A/B'"
        );
    }

    [Fact]
    public void ASilentDiseaseKeepsItsOnsetBesideABusyOne()
    {
        var random = new Random(1);
        IEnumerable<string> rows =
            from place in Enumerable.Range(0, 20)
            from week in Enumerable.Range(-207, 208)
            from disease in (string[])["covid", "flu"]
            let fromPeak = Math.IEEERemainder(week - 12, 52)
            let mean = disease == "flu" ? 0.001 + (30 * Math.Exp(-fromPeak * fromPeak / 10)) : 20
            select $"P{place},{disease},{MadeUpHub.Iso(LastWeek.AddDays(7 * week))},{Poisson.Sample(random, mean)}";

        Forecast("out", Table(rows, "location,disease"), "--by", "location", "--by", "disease", "--horizon", "6");

        double trueMean = 20 * 30 * Math.Exp(-3.6);
        Dictionary<string, string> upper = Assert.Single(Rows("out/forecast.csv"), row =>
            (row["location"], row["horizon"], row["output_type_id"]) == ("all/flu", "6", "0.95")
        );
        Assert.InRange(Value(upper), trueMean, 10 * trueMean);
    }

    [Fact]
    public void SmallPlacesBesideASteadyCityKeepTheirSeason()
    {
        var random = new Random(1);
        IEnumerable<string> rows =
            from place in Enumerable.Range(0, 7)
            from week in Enumerable.Range(-155, 156)
            let mean = place == 0 ? 200 : MeanOfSmall(week)
            select $"P{place},{MadeUpHub.Iso(LastWeek.AddDays(7 * week))},{Poisson.Sample(random, mean)}";

        Forecast("out", Table(rows), "--by", "location", "--horizon", "6");

        IEnumerable<double> uppers = Rows("out/forecast.csv")
            .Where(row =>
                row["location"] is not ("P0" or "all") && (row["horizon"], row["output_type_id"]) == ("6", "0.95")
            )
            .Select(Value);
        Assert.InRange(uppers.Average(), MeanOfSmall(6), 5 * MeanOfSmall(6));

        static double MeanOfSmall(int week) =>
            0.05 + (25 * Math.Exp(-Math.Pow(Math.IEEERemainder(week - 12, 52), 2) / 32));
    }

    private static double Value(Dictionary<string, string> row) => Tool.Number(row["value"]);

    /// <summary>A yearly wave that peaks so many weeks after the last.</summary>
    private static string[] RowsOf(string place, int peak = 5, int size = 300)
    {
        var random = new Random(place[0]);
        return Weekly(place, daysEarly: 0, week =>
            Synthetic.Noisy(size * Math.Exp(1.5 * Math.Cos(2 * Math.PI * (week - peak) / 52)), random, relative: 0.02)
        );
    }

    private static string[] Steady(string place, int size, int daysEarly = 0) =>
        Weekly(place, daysEarly, week => size + (week % 3));

    private static string[] Weekly(string place, int daysEarly, Func<int, double> count) =>
        [
            .. Enumerable
                .Range(1 - Weeks, Weeks)
                .Select(week =>
                    $"{place},{MadeUpHub.Iso(LastWeek.AddDays((7 * week) - daysEarly))},{(int)count(week)}"
                ),
        ];

    private string Table(IEnumerable<string> rows, string places = "location", string header = "weekly_cases") =>
        scratch.Write("cases.csv", string.Join('\n', rows.Prepend($"{places},date,{header}")));

    private void Forecast(string folder, string table, params string[] flags)
    {
        Tool run = Tool.RunArguments(["forecast", table, .. flags, "--track-record", "0", "--out", scratch[folder]]);
        Assert.True(run.Code == 0, run.Errors);
    }

    private Dictionary<string, string>[] Rows(string name) => Tool.RowsOf(scratch[name]);

    private double Quantile(string name, string level, string horizon = "1") =>
        Value(Assert.Single(Rows(name), row => (row["horizon"], row["output_type_id"]) == (horizon, level)));
}
