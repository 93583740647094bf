namespace FudanCcdc.Cli.Tests.Commands;

public sealed class SeasonCommandTests : IDisposable
{
    private static readonly DateOnly LastWeek = new(2026, 1, 3);

    private readonly Scratch scratch = new();
    private readonly string file;

    /// <summary>Three places and their total over four years, each of which peaks six weeks from now.</summary>
    public SeasonCommandTests()
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable
            .Range(-207, 208)
            .SelectMany(week =>
            {
                double wave = Math.Exp(2 * (Math.Cos(2 * Math.PI * (week - 6) / 52.18) - 1));
                double[] parts = [.. ((int[])[3000, 1000, 500]).Select(size => Synthetic.Noisy(size * wave, random))];
                return parts
                    .Append(parts.Sum())
                    .Zip("ABCT", (count, place) => $"{place},{LastWeek.AddDays(7 * week):O},{count}");
            });
        file = scratch.Write("weeks.csv", string.Join('\n', rows.Prepend("location,date,weekly_cases")));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void SamplesAddUpAgreeWithTheQuantilesAndSurviveSharding()
    {
        string limits = scratch.Write("limits.csv", "location,threshold\nA,2500.5\nT,\"9,000\"\n");
        string[] flags = Tool.Split(
            $"forecast {file} --horizon 12 --samples 200 --threshold 10 --threshold {limits} --scale beta:0.9:2026-01-12 --track-record 0"
        );
        Assert.Equal(0, Tool.RunArguments([.. flags, "--out", scratch["whole"]]).Code);
        Dictionary<string, string>[] samples = Tool.RowsOf(scratch["whole/samples.csv"]);
        Assert.Equal(4 * 12 * 200, samples.Length);
        Assert.All(samples.GroupBy(row => (row["horizon"], row["output_type_id"])), future =>
            Assert.Equal(2 * Value(future.Single(row => row["location"] == "T")), future.Sum(Value))
        );
        double median = Value(
            Tool.RowsOf(scratch["whole/forecast.csv"])
                .Single(row => IsLastWeekOfA(row) && row["output_type_id"] == "0.5")
        );
        Assert.Equal(100, samples.Count(row => IsLastWeekOfA(row) && Value(row) > median), 3.0);

        Dictionary<string, double> chances = Tool.RowsOf(scratch["whole/thresholds.csv"])
            .Where(row => row["horizon"] == "12")
            .ToDictionary(row => row["location"] + row["threshold"], row => Tool.Number(row["chance_by_period"]));
        Assert.Equal(["A10", "A2500.5", "B10", "C10", "T10", "T9000"], chances.Keys);
        Assert.True(chances["C10"] == 1 && chances["A2500.5"] > 0.7 && chances["T9000"] < 0.1);

        for (int shard = 1; shard <= 2; shard++)
        {
            Assert.Equal(
                0,
                Tool.RunArguments([.. flags, "--shard", $"{shard}/2", "--out", scratch[$"parts/{shard}"]]).Code
            );
        }

        Tool.Succeeds($"merge {scratch["parts"]} --out {scratch["merged"]}");
        Assert.All(
            (string[])["forecast.csv", "samples.csv", "peak.csv", "thresholds.csv", "what-if.csv", "report.html"],
            name =>
                Assert.Equal(File.ReadAllText(scratch["whole/" + name]), File.ReadAllText(scratch["merged/" + name]))
        );

        static double Value(Dictionary<string, string> row) => Tool.Number(row["value"]);

        static bool IsLastWeekOfA(Dictionary<string, string> row) => row["location"] == "A" && row["horizon"] == "12";
    }

    [Theory]
    [InlineData("--horizon 27", "1 to 26 weeks")]
    [InlineData("--samples 0", "--samples")]
    [InlineData("--threshold -1", "0 or more")]
    [InlineData("--threshold lots", "--threshold")]
    [InlineData("--scale theta:0.5:2026-01-10", "beta or ell")]
    [InlineData("--scale beta:50:2026-01-10", "0 to 10")]
    [InlineData("--scale beta:0.5:2025-12-01", "--reference-date")]
    [InlineData("--scale beta:0.5:2026-03-01", "--horizon")]
    public void AQuestionThatMakesNoSenseGetsOneLineAndNoFiles(string flags, string because)
    {
        Tool run = Tool.RunArguments(["forecast", file, "--quiet", "--out", scratch["out"], .. flags.Split(' ')]);
        Assert.Equal(2, run.Code);
        Assert.Contains(because, Assert.Single(run.Errors.TrimEnd().Split('\n')));
        Assert.False(Path.Exists(scratch["out"]));
    }

    [Fact]
    public void AThresholdWhoseMarkMayBeDecimalOrThousandsIsRefused()
    {
        string limits = scratch.Write("limits.csv", "location,threshold\nA,812.375\nB,400\n");
        Tool.Refuses($"forecast {file} --threshold {limits} --out {scratch["out"]}", "812.375 or 812375");
    }

    [Fact]
    public void ASeasonalFitPeaksWithTheSeasonAndItsSpecRunsAgain()
    {
        Tool.Succeeds($"fit {file} --location A --model seasonal --disease flu --out {scratch["fit"]}");
        Dictionary<string, string>[] days = Tool.Rows(
            Tool.Succeeds($"simulate {scratch["fit/fit.json"]} --scale beta:0.95:2026-01-10").Output
        );
        Dictionary<string, string> last = Tool.RowsOf(scratch["fit/fit.csv"])[^1];
        Assert.Equal(
            Tool.Number(last["fitted"]),
            Tool.Number(days.Single(day => day["date"] == last["date"])["cumulative"]),
            0.01
        );
        Assert.Equal(1, Tool.Number(last["fitted"]) / Tool.Number(last["observed"]), 0.001);

        Dictionary<string, string>[] ahead = days[^182..];
        Dictionary<string, string> peak = ahead.MaxBy(day => Tool.Number(day["unchanged_new_cases"]))!;
        Assert.Equal(6 * 7, Array.IndexOf(ahead, peak), 18.0);
        Assert.Equal(1, 7 * Tool.Number(peak["unchanged_new_cases"]) / 3000, 0.4);
        Assert.True(Tool.Number(days[^1]["cumulative"]) < Tool.Number(days[^1]["unchanged_cumulative"]));
    }
}
