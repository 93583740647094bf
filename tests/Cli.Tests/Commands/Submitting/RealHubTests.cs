using System.Text.Json.Nodes;
using FudanCcdc.Pipeline.Data.Reading;
using static FudanCcdc.Cli.Tests.Commands.Submitting.MadeUpHub;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace FudanCcdc.Cli.Tests.Commands.Submitting;

/// <summary>Hubs as they really are.</summary>
public sealed class RealHubTests : IDisposable
{
    private const double Level = 900;

    private readonly MadeUpHub hub = new();

    public void Dispose() => hub.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void AReplaySeesNothingAfterItsRoundHoweverLateItIsDue(int days)
    {
        JsonObject block = Block(Round, Task(Round, Target("inc hosp")));
        block["submissions_due"]!["end"] = days;
        hub.Configure(block);
        Write("date,location,as_of,value", Round.AddDays(28), (date, value) =>
            $"{Iso(date.AddDays(3))},{(date >= Round ? 10 : 1) * value}"
        );
        AssertLevel(hub.Submit("--round", Iso(Round)), Level);
    }

    [Fact]
    public void AClashInAnOldVintageAndAPartialWeekLoseNoLocation()
    {
        string path = Write("date,location,as_of,value", LastWeek, (date, value) => $"{Iso(date.AddDays(3))},{value}");
        string old = Iso(LastWeek.AddDays(-70));
        File.AppendAllText(path, $"\n{old},01,{old},5\n{old},01,{old},6\n{Iso(Round)},01,{Iso(Round.AddDays(-3))},300");
        Row[] rows = hub.Submit();
        Assert.Equal(Iso(Round), rows[0]["reference_date"]);
        AssertLevel(rows, Level);
    }

    [Fact]
    public void DatedSnapshotsAreVintages()
    {
        hub.RemoveData();
        for (int back = 0; back < 20; back++)
        {
            DateOnly last = LastWeek.AddDays(-7 * back);
            Write(
                "date,location,value",
                last,
                (date, value) => $"{Math.Round(date == last ? value / 3 : value)}",
                $"snapshots/{Iso(last.AddDays(3))}-admissions.csv"
            );
        }

        AssertLevel(hub.Submit(), Level);
    }

    [Fact]
    public void EachDiseaseFindsItsOwnColumn()
    {
        hub.Configure(Block(Round, Task(Round, Target("wk inc covid hosp"), Target("wk inc flu hosp"))));
        Write("date,location,flu_tests,sarscov2_pct_positive,sarscov2,influenza", LastWeek, (_, value) =>
            $"{9 * value},12.5,{Math.Round(value / 3)},{value}"
        );
        Row[] rows = hub.Submit();
        AssertLevel(rows.Where(row => row["target"] == "wk inc flu hosp"), Level);
        AssertLevel(rows.Where(row => row["target"] == "wk inc covid hosp"), Level / 3);
    }

    [Theory]
    [InlineData("flu_deaths,covid")]
    [InlineData("flu_vaccinations,covid")]
    [InlineData("covid,rsv")]
    public void AColumnOfSomethingElseServesNoTarget(string columns)
    {
        hub.Configure(Block(Round, Task(Round, Target("wk inc flu hosp"))));
        Write($"date,location,{columns}", LastWeek, (_, value) => $"{value},{value}");
        hub.IsRefused("no table or column");
    }

    [Fact]
    public void ScoreTakesTheColumnThatSubmitTook()
    {
        hub.Configure(Block(Round, Task(Round, Target("wk inc flu hosp"))));
        Write("date,location,flu,rsv", Round.AddDays(21), (_, value) => $"{value},5");
        Tool.Succeeds($"submit {hub.Folder} --model-id Us-m --round {Iso(Round)}");
        Assert.InRange(Tool.Number(Tool.Rows(Tool.Succeeds($"score {hub.Folder}").Output)[0]["mae"]), 0, Level / 4);
    }

    [Fact]
    public void NeitherASideTableNorAnOldArchiveDisplacesTheData()
    {
        hub.Configure(Block(Round, Task(Round, Target("wk inc flu hosp"))));
        Write("date,location,value", LastWeek, (_, value) => $"{value}");
        Write("date,location,flu_hospitals", LastWeek, (_, _) => "40", "coverage.csv");
        Write("date,location,value", LastWeek.AddDays(-70), (_, _) => "7", "archive/old-flu_2024-11-05.csv");
        Write("date,location,value", LastWeek.AddDays(-77), (_, _) => "7", "archive/old-flu_2024-10-29.csv");
        AssertLevel(hub.Submit(), Level);
    }

    [Fact]
    public void AColumnOfTheTargetBeatsAFileThatIsNotNamedAfterIt()
    {
        hub.Configure(Block(Round, Task(Round, Target("wk inc flu hosp"))));
        hub.RemoveData();
        Write("date,location,flu_hosp,rsv", LastWeek, (_, value) => $"{value},5", "data.csv");
        Write("date,location,value", LastWeek, (_, _) => "40", "side.csv");
        AssertLevel(hub.Submit(), Level);
    }

    [Fact]
    public void AFileOfAnotherEventServesNoTarget()
    {
        hub.Configure(Block(Round, Task(Round, Target("wk inc flu hosp"))));
        hub.RemoveData();
        Write("date,location,value", LastWeek, (_, _) => "4", "flu-deaths.csv");
        hub.IsRefused("no table or column");
    }

    [Fact]
    public void AReplayKeepsItsSnapshotWhateverTheUndatedTablesHold()
    {
        hub.Configure(Block(Round, Task(Round, Target("wk inc flu hosp"))));
        hub.RemoveData();
        foreach (DateOnly last in (DateOnly[])[LastWeek.AddDays(-7), LastWeek])
        {
            Write("date,location,value", last, (_, value) => $"{value}", $"archive/flu_{Iso(last.AddDays(3))}.csv");
        }

        Write("date,location,value", LastWeek, (_, value) => $"{5 * value}", "flu.csv");
        Write("date,location,value", LastWeek.AddDays(14), (_, _) => "40", "wastewater.csv");
        AssertLevel(hub.Submit("--round", Iso(Round)), Level);
    }

    [Fact]
    public void AnotherTargetOfTheSameDiseaseIsASignal()
    {
        hub.Configure(
            Block(
                Round,
                Task(Round, Target("wk inc flu hosp"), Target("wk inc flu ed visits"), Target("wk inc covid hosp"))
            )
        );
        var random = new Random(1);
        WriteVisits(value => Math.Round(value * (7 + (4 * random.NextDouble()))));
        hub.Submit("--target-name", "wk inc flu hosp");
        Assert.Contains("wk inc flu ed visits is a signal", hub.Errors);
        Assert.DoesNotContain("covid hosp is a signal", hub.Errors);

        hub.Submit("--target-name", "wk inc flu hosp", "--no-signals");
        Assert.DoesNotContain("is a signal", hub.Errors);

        WriteVisits(value => 9 * value);
        hub.Submit("--target-name", "wk inc flu hosp");
        Assert.DoesNotContain("is a signal", hub.Errors);

        void WriteVisits(Func<double, double> visits) =>
            Write("date,location,flu_hosp,flu_ed_visits,covid_hosp", LastWeek, (_, value) =>
                $"{value},{visits(value)},{visits(value) + 5}"
            );
    }

    [Fact]
    public void AFolderForEachSeasonGivesWhatOneTableDoes()
    {
        hub.Configure(Block(Round, Task(Round, Target("inc hosp"))));
        string[] lines = File.ReadAllLines(Write("date,location,value", LastWeek, (_, value) => $"{value}"));
        double[] whole = [.. hub.Submit().Select(row => Tool.Number(row["value"]))];
        hub.RemoveData();
        WriteSeason("2023-24", lines[1..].Where(line => string.CompareOrdinal(line, Iso(LastWeek.AddDays(-21))) < 0));
        WriteSeason("2024-25", lines[1..].Where(line => string.CompareOrdinal(line, Iso(LastWeek.AddDays(-35))) > 0));

        Assert.Equal(whole, hub.Submit().Select(row => Tool.Number(row["value"])));

        void WriteSeason(string season, IEnumerable<string> rows) =>
            hub.Write($"target-data/{season}/admissions.csv", string.Join('\n', rows.Prepend(lines[0])));
    }

    [Fact]
    public void SeasonsWithOtherHeadersAreRefused()
    {
        hub.Configure(Block(Round, Task(Round, Target("inc hosp"))));
        string newest = File.ReadAllText(Write("date,location,value", LastWeek, (_, value) => $"{value}"));
        hub.RemoveData();
        hub.Write("target-data/2024-25/admissions.csv", newest);
        hub.Write("target-data/2022-23/admissions.csv", "target_end_date,location,observation\n2023-01-07,01,5");

        hub.IsRefused("cannot be joined");
    }

    [Fact]
    public void LevelsComeFromTheHubsTableOrElseTheSettings()
    {
        JsonObject level = Task(Round, Target("level"));
        level["target_metadata"]![0]!["target_type"] = "ordinal";
        level["output_type"] = new JsonObject { ["pmf"] = Output(Required("low", "medium", "high")) };
        hub.Configure(Block(Round, Task(Round, Target("inc hosp")), level));
        Write("date,location,value", LastWeek, (_, value) => $"{value}");
        hub.Write("auxiliary-data/levels.csv", "location,medium,high\n01,10,50\n");
        string settings = hub.Write(
            "settings.json",
            """
            {"levels": {"level": {"of": "inc hosp", "categories": ["low", "medium", "high"],
              "from": [10, 100000], "table": "auxiliary-data/levels.csv"}}}
            """
        );

        IEnumerable<(string, string)> likely = hub.Submit("--settings", settings)
            .Where(row => row["target"] == "level" && Tool.Number(row["value"]) > 0.95)
            .Select(row => (row["location"], row["output_type_id"]));

        Assert.Equal([("01", "high"), ("02", "medium")], likely.Distinct());
    }

    [Fact]
    public void TheRightFilesRefusalIsNotPassedOver()
    {
        Write("date,location,value", LastWeek, (date, value) => date == LastWeek ? "<5" : $"{value}", "hosp.csv");
        Write("date,location,value", LastWeek, (_, value) => $"{10 * value}", "visits.csv");
        hub.RemoveData();
        Tool.Refuses($"submit {hub.Folder} --model-id Us-m --counts weekly", "--missing '<5'");
    }

    [Fact]
    public void InputFlagsApplyAndPercentagesBecomeTheHubsProportions()
    {
        JsonObject task = Task(Round, Target("positivity", "proportion"));
        task["output_type"]!["quantile"] = Output(NineLevels(), maximum: 1);
        hub.Configure(Block(Round, task));
        Write("date,location,setting,swabs,result", LastWeek, (_, value) => $"clinic,5000,{value / 50}");
        Row[] rows = hub.Submit(
            "--count-column",
            "result",
            "--where",
            "setting=clinic",
            "--measure",
            "percentage",
            "--location",
            "02"
        );
        Assert.Equal(["02"], rows.Select(row => row["location"]).Distinct());
        Assert.All(Medians(rows), row => Assert.Equal(0.18, Tool.Number(row["value"]), 0.04));
    }

    [Fact]
    public void ACumulativeTargetGoesOnFromTheLastTotal()
    {
        hub.Configure(Block(Round, Task(Round, Target("cum hosp"))));
        Write("date,location,value", LastWeek, (date, _) =>
            $"{50_000 + (100 * (date.DayNumber - LastWeek.DayNumber))}"
        );
        Assert.All(Medians(hub.Submit(), from: -1), row =>
            Assert.Equal(50_700 + (700 * Tool.Number(row["horizon"])), Tool.Number(row["value"]), 250.0)
        );

        hub.WriteData("admissions.csv", Level);
        Directory.Delete(hub.Out, recursive: true);
        hub.IsRefused("holds new cases");
    }

    [Fact]
    public void ACdfAgreesWithTheQuantiles()
    {
        JsonObject task = Task(Round, Target("inc hosp"));
        task["output_type"]!["cdf"] = Output(Required(Enumerable.Range(0, 1001)), maximum: 1);
        hub.Configure(Block(Round, task));
        Row[] rows = [.. hub.Submit().Where(row => row["location"] == "01" && row["horizon"] == "1")];
        double[] cdf = [.. rows.Where(row => row["output_type"] == "cdf").Select(row => Tool.Number(row["value"]))];
        Assert.Equal(cdf.Order(), cdf);
        Assert.All(rows.Where(row => row["output_type"] == "quantile"), row =>
            Assert.InRange(
                Tool.Number(row["output_type_id"]),
                cdf[(int)Tool.Number(row["value"]) - 1],
                cdf[(int)Tool.Number(row["value"]) + 1]
            )
        );
    }

    [Fact]
    public async System.Threading.Tasks.Task AHubThatTakesOnlyParquetGetsItInItsOwnTypes()
    {
        Row[] csv = hub.Submit();
        string csvPath = hub.Submitted;
        hub.Write("hub-config/admin.json", """{"file_format": ["parquet"]} // no CSV""");
        Assert.Equal(2, Tool.Run($"validate {hub.Folder} {csvPath}").Code);

        string path = Tool.Succeeds($"submit {hub.Folder} --model-id Us-p --out {hub.Out}").Output.Trim();
        Tool.Succeeds($"validate {hub.Folder} {path}");
        Assert.Equal(
            csv.Select(row => string.Join(',', row.Values)),
            TextRows.Read(path).Rows.Select(row => string.Join(',', row))
        );
        Parquet.Schema.ParquetSchema schema = await Parquet.ParquetReader.ReadSchemaAsync(path);
        Assert.Equal(
            ["DateTime", "Int32", "Double"],
            schema
                .DataFields.Where(field => field.Name is "reference_date" or "horizon" or "output_type_id")
                .Select(field => field.ClrType.Name)
        );
    }

    [Fact]
    public void DatesAreAnErrorOnlyWhereTheHubChecksThem()
    {
        hub.Submit();
        string text = File.ReadAllText(hub.Submitted);
        File.WriteAllText(
            hub.Submitted,
            text.Replace($",{Iso(Round.AddDays(14))},", $",{Iso(Round.AddDays(21))},", StringComparison.Ordinal)
        );
        Assert.Contains("horizon_timediff", Tool.Succeeds($"validate {hub.Folder} {hub.Submitted}").Errors);
        hub.Write("hub-config/validations.yml", "fn: opt_check_tbl_horizon_timediff");
        Assert.Equal(2, Tool.Run($"validate {hub.Folder} {hub.Submitted}").Code);
    }

    [Fact]
    public void AllTasksGetOneNumberOfSamples()
    {
        hub.Configure(Block(Round, Sampled("inc flu", 20), Sampled("inc rsv", 150)));
        Write("date,location,flu,rsv", LastWeek, (_, value) => $"{value},{value}");
        IEnumerable<Row> samples = hub.Submit().Where(row => row["output_type"] == "sample" && row["horizon"] == "1");
        Assert.Equal(
            [150, 150, 150, 150],
            samples.CountBy(row => (row["target"], row["location"])).Select(unit => unit.Value)
        );

        static JsonObject Sampled(string target, int least)
        {
            JsonObject task = Task(Round, Target(target));
            JsonObject output = Output(null);
            output["output_type_id_params"] = new JsonObject
            {
                ["min_samples_per_task"] = least,
                ["max_samples_per_task"] = 250,
            };
            task["output_type"]!["sample"] = output;
            return task;
        }
    }

    [Fact]
    public void TheHubMayNameItsDatesAndNeverClose()
    {
        JsonObject block = Block(Round, Task(Round, Target("inc hosp")));
        block["submissions_due"] = new JsonObject { ["start"] = "2024-01-01", ["end"] = "2900-01-01" };
        hub.Write(
            "hub-config/tasks.json",
            $$"""{"rounds": [{{block.ToJsonString().Replace("target_end_date", "week", StringComparison.Ordinal)}}]}"""
        );
        hub.Write("hub-config/target-data.json", """{"date_col": "week"}""");
        Assert.All(hub.Submit(), row =>
            Assert.Equal(Iso(Round.AddDays(7 * (int)Tool.Number(row["horizon"]))), row["week"])
        );
    }

    [Fact]
    public void TooManyHorizonsAreRefused()
    {
        JsonObject task = Task(Round, Target("inc hosp"));
        task["task_ids"]!["horizon"] = Required(Enumerable.Range(0, 200_000));
        hub.Configure(Block(Round, task));
        hub.IsRefused("the limit is 1000");
    }

    [Fact]
    public void UnorderedCategoriesGetABrierScoreAndAStrayMedianCostsNoQuantiles()
    {
        const string Columns = "reference_date,target,horizon,location,target_end_date,output_type,output_type_id";
        string unit = $"{Iso(Round)},variant,0,01,{Iso(Round)},pmf";
        string hosp = $"{Iso(Round)},inc hosp,0,01,{Iso(Round)}";
        string forecasts = hub.Write(
            "../team.csv",
            $"{Columns},value\n{unit},a,0.7\n{unit},b,0.2\n{unit},c,0.1\n"
                + $"{hosp},quantile,0.25,8\n{hosp},quantile,0.5,10\n{hosp},quantile,0.75,12\n{hosp.Replace(",0,", ",1,", StringComparison.Ordinal)},median,NA,99"
        );
        string truth = hub.Write(
            "../oracle.csv",
            $"{Columns},oracle_value\n{unit},a,1\n{unit},b,0\n{unit},c,0\n{hosp},quantile,NA,10"
        );
        Row[] scores = Tool.Rows(Tool.Succeeds($"score {forecasts} --truth {truth}").Output);
        Row variant = scores.First(row => row["target"] == "variant");
        Assert.Equal(("0.14", "", "1"), (variant["brier"], variant["rps"], variant["rank"]));
        Assert.Equal("0", scores.First(row => row["target"] == "inc hosp")["mae"]);
    }

    private static Row[] Medians(IEnumerable<Row> rows, int from = 0)
    {
        Row[] medians = [.. rows.Where(row => row["output_type_id"] == "0.5" && Tool.Number(row["horizon"]) >= from)];
        Assert.NotEmpty(medians);
        return medians;
    }

    private static void AssertLevel(IEnumerable<Row> rows, double level)
    {
        Assert.Equal(MadeUpHub.Places, Medians(rows).Select(row => row["location"]).Distinct());
        Assert.All(Medians(rows), row => Assert.Equal(1, Tool.Number(row["value"]) / level, 0.3));
    }

    private string Write(
        string header,
        DateOnly last,
        Func<DateOnly, double, string> cells,
        string name = "admissions.csv"
    ) =>
        hub.Write(
            $"target-data/{name}",
            string.Join(
                '\n',
                Series(Level, last, step: 7)
                    .Select(row => $"{Iso(row.Date)},{row.Place},{cells(row.Date, row.Value)}")
                    .Prepend(header)
            )
        );
}
