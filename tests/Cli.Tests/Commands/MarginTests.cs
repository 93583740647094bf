using FudanCcdc.Cli.Tests.Commands.Submitting;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Cli.Tests.Commands;

/// <summary>Tables by several keys, whose margins add up.</summary>
public sealed class MarginTests : IDisposable
{
    private const int Weeks = 70;

    private static readonly DateOnly LastWeek = new(2025, 3, 1);
    private static readonly string[] Regions = ["East", "North/Isles", "West"];
    private static readonly string[] Ages = ["0-14", "15+"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("pretrained")]
    [InlineData("flat")]
    public void EverySampleAddsUpAndHasItsMarginsQuantiles(string model)
    {
        Forecast(Table(), "--by", "region", "--by", "age", "--samples", "400", "--model", model);

        Dictionary<string, string>[] samples = Tool.RowsOf(scratch["out/samples.csv"]);
        Assert.Equal(12, samples.DistinctBy(row => row["location"]).Count());
        foreach (var future in samples.GroupBy(row => (row["horizon"], row["output_type_id"])))
        {
            Dictionary<string, string>[] cells =
            [
                .. future.Where(row => row["region"] != "all" && row["age"] != "all"),
            ];
            Assert.All(future, row => Assert.Equal(Value(row), cells.Where(cell => Holds(row, cell)).Sum(Value), 1e-6));
        }

        double[] total = [.. samples.Where(row => row["location"] == "all/all" && row["horizon"] == "4").Select(Value)];
        foreach (string level in (string[])["0.1", "0.5", "0.9"])
        {
            double quantile = Value(
                Assert.Single(Tool.RowsOf(scratch["out/forecast.csv"]), row =>
                    (row["location"], row["horizon"], row["output_type_id"]) == ("all/all", "4", level)
                )
            );
            Assert.InRange(total.Quantile(Tool.Number(level)) / quantile, 0.93, 1.07);
        }

        static bool Holds(Dictionary<string, string> margin, Dictionary<string, string> cell) =>
            ((string[])["region", "age"]).All(key => margin[key] == "all" || margin[key] == cell[key]);
    }

    [Fact]
    public void ParentsAreSummedToAnyDepth()
    {
        string areas = scratch.Write(
            "areas.csv",
            "location,parent\nEast,Mainland\nWest,Mainland\nMainland,Country\nNorth/Isles,Country"
        );

        Dictionary<string, double> totals = Totals($"data {Table()} --hierarchy {areas}");

        Assert.Equal([.. Regions, "Mainland", "Country"], totals.Keys);
        Assert.Equal(totals["East"] + totals["West"], totals["Mainland"]);
        Assert.Equal(Regions.Sum(region => totals[region]), totals["Country"]);
    }

    [Fact]
    public void AKeysOwnTotalIsNotCountedTwice()
    {
        string[] lines = File.ReadAllLines(Table());
        IEnumerable<string> sums = lines[1..]
            .Select(line => line.Split(','))
            .GroupBy(cells => $"{cells[0]},{cells[1]}")
            .Select(rows => $"{rows.Key},All ages,{rows.Sum(cells => Tool.Number(cells[3]))}");
        string withTotals = scratch.Write("totals.csv", string.Join('\n', lines.Concat(sums)));

        Assert.Equal(Totals($"data {Table()} --by region --by age"), Totals($"data {withTotals} --by region --by age"));
    }

    [Fact]
    public void ALineListAndItsSavedReadingHaveKeysToo()
    {
        string list = scratch.Write(
            "list.csv",
            "case_id,onset,town,sex\na,2025-01-01,X,F\nb,2025-01-01,Y,F\nc,2025-01-03,X,M\nd,2025-01-03,X,F"
        );

        Dictionary<string, double> totals = Totals(
            $"data {list} --by town --by sex --save-reading {scratch["reading.json"]}"
        );

        Assert.Equal([2, 3, 3, 4], ((string[])["X/F", "X/all", "all/F", "all/all"]).Select(name => totals[name]));
        Assert.Equal(totals, Totals($"data {list} --reading {scratch["reading.json"]}"));
    }

    [Fact]
    public void AMarginsRateIsAmongItsPartsPeopleAndDiseasesShareTheirs()
    {
        string table = scratch.Write(
            "diseases.csv",
            File.ReadAllText(Table())
                .Replace("age", "disease", StringComparison.Ordinal)
                .Replace("0-14", "flu", StringComparison.Ordinal)
                .Replace("15+", "rsv", StringComparison.Ordinal)
        );
        string people = scratch.Write("people.csv", "region,population\nEast,100000\nNorth/Isles,50000\nWest,250000");

        Forecast(
            table,
            "--by",
            "region",
            "--by",
            "disease",
            "--population",
            people,
            "--per",
            "100000",
            "--model",
            "flat"
        );

        Dictionary<string, double> hundredThousands = new()
        {
            ["East"] = 1,
            ["North/Isles"] = 0.5,
            ["West"] = 2.5,
            ["all"] = 4,
        };
        Assert.All(Tool.RowsOf(scratch["out/forecast.csv"]), row =>
            Assert.Equal(Value(row) / hundredThousands[row["region"]], Tool.Number(row["rate"]), 0.01)
        );
    }

    [Fact]
    public void ARegionsPeopleAndNameAreNotThoseOfAnAgeWithItsCode()
    {
        string table = scratch.Write(
            "codes.csv",
            File.ReadAllText(Table()).Replace("East", "15+", StringComparison.Ordinal)
        );
        string people = scratch.Write("people.csv", "location,location_name,population\n15+,Coast,100000");

        Forecast(table, "--by", "region", "--by", "age", "--population", people, "--per", "100000", "--model", "flat");

        Assert.Equal(
            ["15+/all"],
            Tool.RowsOf(scratch["out/status.csv"]).Where(row => row["rate"] != "").Select(row => row["location"])
        );
        Assert.DoesNotContain("all/Coast", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void ABusyCellThatIsLateIsNoZeroBesideASparseOne()
    {
        IEnumerable<string> lines = File.ReadAllLines(Table())
            .Where(line =>
                !line.StartsWith("2025-03-01,West,15+", StringComparison.Ordinal)
                && !line.EndsWith(",0", StringComparison.Ordinal)
            );
        IEnumerable<string> sparse = Enumerable
            .Range(0, 9)
            .Select(step => $"{MadeUpHub.Iso(LastWeek.AddDays(-49 * step))},East,unknown,1");
        string table = scratch.Write("late.csv", string.Join('\n', lines.Concat(sparse)));

        ILookup<string, string> dates = Tool.Rows(Tool.Succeeds($"data {table} --by region --by age").Output)
            .ToLookup(row => row["location"], row => row["date"]);

        Assert.Equal("2025-02-22", dates["West/15+"].Last());
        Assert.Equal(Weeks, dates["East/unknown"].Count());
    }

    [Fact]
    public void APlaceThatMayHoldTheOthersIsNamedUnlessTheUserVouchesForIt()
    {
        string table = scratch.Write(
            "nation.csv",
            "date,region,new_cases\n"
                + string.Join(
                    '\n',
                    from week in Enumerable.Range(0, 30)
                    from place in ((string, int)[])[("Nation", 900), ("East", 200), ("West", 100)]
                    select $"{MadeUpHub.Iso(LastWeek.AddDays(-7 * week))},{place.Item1},{place.Item2 + (week * 37 % 11)}"
                )
        );

        Assert.Contains(
            "'Nation' is as large as the rest",
            Tool.Succeeds($"data {table} --by region").Errors,
            StringComparison.Ordinal
        );
        Assert.Equal("", Tool.Succeeds($"data {table} --by region --sum-over region --quiet").Errors);
    }

    [Fact]
    public void ShardsGiveTheFilesOfOneRun()
    {
        string[] flags = ["--by", "region", "--by", "age", "--model", "flat", "--samples", "5"];
        foreach (string part in (string[])["1", "2"])
        {
            Forecast(Table(), [.. flags, "--shard", part + "/2"]);
            Directory.CreateDirectory(scratch["parts"]);
            Directory.Move(scratch["out"], scratch["parts/" + part]);
        }

        Forecast(Table(), flags);
        Tool.Succeeds($"merge {scratch["parts"]} --out {scratch["merged"]}");

        Assert.All((string[])["forecast.csv", "samples.csv", "status.csv", "report.html"], name =>
            Assert.Equal(File.ReadAllText(scratch["out/" + name]), File.ReadAllText(scratch["merged/" + name]))
        );
    }

    [Fact]
    public void OtherCountsOrAnotherSeedGiveIndependentSamples()
    {
        double[] first = Samples(Table(), "1");

        Assert.Equal(first, Samples(Table(), "1"));
        Assert.InRange(Correlation.Spearman(first, Samples(Table(), "2")), -0.15, 0.15);
        Assert.InRange(Correlation.Spearman(first, Samples(Table(seed: 7), "1")), -0.15, 0.15);

        double[] Samples(string table, string seed)
        {
            Forecast(table, "--model", "flat", "--samples", "500", "--seed", seed);
            return
            [
                .. Tool.RowsOf(scratch["out/samples.csv"])
                    .Where(row => row["location"] == "East" && row["horizon"] == "2")
                    .Select(Value),
            ];
        }
    }

    [Theory]
    [InlineData("East,West\nWest,East\nNorth/Isles,East", "makes a cycle")]
    [InlineData("East,Mainland\nWest,Mainland", "no parent for 'North/Isles'")]
    [InlineData("East,A\nEast,B\nWest,A\nNorth/Isles,A", "second parent")]
    public void AHierarchyThatIsNoTreeIsRefused(string rows, string because)
    {
        string areas = scratch.Write("areas.csv", "location,parent\n" + rows);
        Tool.Refuses($"forecast {Table()} --hierarchy {areas} --out {scratch["out"]}", because);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public void AKeyThatDoesNotExistIsRefused() =>
        Tool.Refuses($"forecast {Table()} --by regoin --out {scratch["out"]}", "--by: no column is called 'regoin'");

    private static double Value(Dictionary<string, string> row) => Tool.Number(row["value"]);

    private static Dictionary<string, double> Totals(FormattableString command) =>
        Tool.Rows(Tool.Succeeds(command).Output)
            .AggregateBy(row => row["location"], 0.0, (sum, row) => sum + Tool.Number(row["new_cases"]))
            .ToDictionary();

    private string Table(int seed = 0)
    {
        IEnumerable<string> rows =
            from cell in Regions.SelectMany(_ => Ages, (region, age) => $"{region},{age}").Index()
            from week in Synthetic.Waves(Weeks, 8 * Math.Pow(2, cell.Index), seed + cell.Index).Index()
            select $"{MadeUpHub.Iso(LastWeek.AddDays(7 * (week.Index + 1 - Weeks)))},{cell.Item},{week.Item}";
        return scratch.Write("cases.csv", "date,region,age,new_cases\n" + string.Join('\n', rows));
    }

    private void Forecast(string table, params string[] flags)
    {
        Tool run = Tool.RunArguments(["forecast", table, "--track-record", "0", "--out", scratch["out"], .. flags]);
        Assert.True(run.Code == 0, run.Errors);
    }
}
