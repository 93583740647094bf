using System.Text.Json.Nodes;

namespace FudanCcdc.Cli.Tests.Commands;

public sealed class DailyJobTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ALocationThatFailsDoesNotStopTheOthersAndDoubtsAreFlagged()
    {
        double[] exploding =
            [.. Synthetic.Waves(80, 20, 1), .. Enumerable.Range(1, 10).Select(day => 20 * Math.Pow(2, day))],
            corrected = Synthetic.Waves(90, 200, 3);
        corrected[85] = -300;
        string file = scratch.Write(
            "cases.csv",
            Synthetic.Csv(
                ("fine", Synthetic.Waves(90, 200, 1)),
                ("brief", [1, 2, 1]),
                ("late", Synthetic.Waves(84, 200, 2)),
                ("exploding", exploding),
                ("corrected", corrected)
            )
        );
        Assert.Equal(3, Tool.Run($"forecast {file} --out {scratch["out"]}").Code);
        string[] status = File.ReadAllLines(scratch["out/status.csv"])[1..];
        Assert.All(
            status.Zip([
                "fine,ok",
                "brief,failed,the series is too short",
                "stale: no report for 6 days",
                "unlike the training data: a faster rise",
                "repair: negative correction of -300",
            ]),
            pair => Assert.Contains(pair.Second, pair.First)
        );
        Assert.Equal(
            ["fine", "late", "exploding", "corrected"],
            Tool.RowsOf(scratch["out/forecast.csv"]).Select(row => row["location"]).Distinct()
        );
        JsonNode record = JsonNode.Parse(File.ReadAllText(scratch["out/run.json"]))!;
        Assert.Equal(Pipeline.Support.OutputFolder.Hash(file), (string?)record["input"]!["sha256"]);
        Assert.Equal(
            Pipeline.Support.OutputFolder.Hash(Paths.InRepository("models/lstm-2011-12-31.model")),
            (string?)record["model"]!["sha256"]
        );
        Assert.Equal(
            Pipeline.Support.OutputFolder.Hash(Paths.InRepository("models/daily-simulated.model")),
            (string?)record["model"]!["partner_sha256"]
        );
    }

    [Fact]
    public void DropLastIgnoresIncompleteDaysAndKeepsTheReferenceDate()
    {
        double[] counts = Synthetic.Waves(60, 200, 1);
        Tool.Succeeds(
            $"forecast {scratch.Write("a.csv", Synthetic.Csv(("A", [.. counts, 31, 2])))} --drop-last 2 --out {scratch["a"]}"
        );
        Tool.Succeeds(
            $"forecast {scratch.Write("b.csv", Synthetic.Csv(("A", counts)))} --reference-date {Synthetic.Start.AddDays(62):O} --out {scratch["b"]}"
        );
        Assert.Equal(File.ReadAllText(scratch["b/forecast.csv"]), File.ReadAllText(scratch["a/forecast.csv"]));
    }

    [Fact]
    public void NamesStayText()
    {
        string file = scratch.Write(
            "cases.csv",
            Synthetic.Csv(("=1+1", Synthetic.Waves(30, 9, 1)), ("</script><b>[red]\u001b", Synthetic.Waves(30, 9, 2)))
        );
        Tool run = Tool.Succeeds($"forecast {file} --out {scratch.Folder}");
        Assert.DoesNotContain('\u001b', run.Output);
        Assert.DoesNotContain("<b>", File.ReadAllText(scratch["report.html"]));
        Assert.Equal("'=1+1", Tool.RowsOf(scratch["forecast.csv"])[0]["location"]);
        string shown = Tool.Succeeds($"data {file}").Output;
        Assert.Equal(shown, Tool.Succeeds($"data {scratch.Write("again.csv", shown)}").Output);
    }

    [Theory]
    [InlineData("forecast", "--seed 1", "forecast.csv status.csv report.html")]
    [InlineData(
        "compare",
        "--origins 2021-03-01..2021-03-08 --horizon 7 --retrain-every 4 --seeds 2 --members 1 --models counts,flat",
        "forecasts/counts.csv forecasts/flat.csv scores.csv report.html"
    )]
    public void MergedShardsEqualTheSingleRun(string command, string flags, string outputs)
    {
        string file = scratch.Write(
            "cases.csv",
            Synthetic.Csv([.. Enumerable.Range(0, 5).Select(i => ($"place {i}", Synthetic.Waves(80, 100, i)))])
        );
        Run("whole");
        Run("parts/1", "--shard", "1/3");
        Run("parts/3", "--shard", "3/3");
        Tool.Refuses($"merge {scratch["parts"]} --out {scratch["merged"]}", "shard 2 of 3 is missing");
        Run("parts/2", "--shard", "2/3", "--drop-last", "1");
        Tool.Refuses($"merge {scratch["parts"]} --out {scratch["merged"]}", "mismatched");
        Run("parts/2", "--shard", "2/3");
        Tool.Succeeds($"merge {scratch["parts"]} --out {scratch["merged"]}");
        Assert.All(outputs.Split(' ').Append("run.json"), name =>
            Assert.Equal(File.ReadAllText(scratch["whole/" + name]), File.ReadAllText(scratch["merged/" + name]))
        );
        File.AppendAllText(scratch["parts/2/shard.json"], " ");
        Tool.Refuses($"merge {scratch["parts"]} --out {scratch["merged"]}", "has changed since its run");

        void Run(string folder, params string[] more) =>
            Assert.Equal(
                0,
                Tool.RunArguments([command, file, .. flags.Split(' '), .. more, "--out", scratch[folder]]).Code
            );
    }

    [SharedFact]
    public void EachAgencysFileGivesItsTotal()
    {
        Dictionary<string, string[]> settlingFlags = new()
        {
            ["jhu_us_counties_wide.csv"] = ["--location-column", "Province_State"],
            ["spain_isciii.csv"] = ["--count-column", "PCR+"],
            ["poland_mz_one_day.csv"] = ["--counts", "daily"],
            ["uk_dashboard.csv"] = ["--where", "Area type=Upper tier local authority"],
            ["cdc_ilinet_weekly.csv"] = ["--count-column", "ILITOTAL"],
        };
        Assert.All(JsonNode.Parse(File.ReadAllText(Paths.Shared("data/files/expected.json")))!.AsArray(), expected =>
        {
            string[] arguments =
            [
                "data",
                Paths.Shared($"data/files/{expected!["file"]}"),
                "--location",
                $"{expected["region"]}",
            ];
            Tool run = Tool.RunArguments(arguments);
            if (settlingFlags.TryGetValue($"{expected["file"]}", out string[]? flags))
            {
                Assert.True(
                    (bool)expected["ambiguous"]!
                        && run.Code == 2
                        && run.Errors.Contains(flags[0], StringComparison.Ordinal),
                    run.Errors
                );
                run = Tool.RunArguments([.. arguments, .. flags]);
            }

            Assert.EndsWith($",{expected["total"]}\n", run.Output);
        });
    }
}
