using System.Globalization;
using FudanCcdc.Cli.Tests.Commands.Submitting;

namespace FudanCcdc.Cli.Tests.Commands;

/// <summary>The commands share one reader and one forecast, so they cannot disagree.</summary>
public sealed class OneRouteTests : IDisposable
{
    private static readonly string Toy = Paths.InRepository("examples/toy-hub");
    private static readonly string ToyData = Path.Combine(Toy, "target-data/time-series.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("pretrained")]
    [InlineData("seasonal")]
    [InlineData("flat")]
    public void ForecastAndSubmitGiveTheSameQuantiles(string model)
    {
        string submitted = Tool.Succeeds(
            $"submit {Toy} --model-id Us-m --round 2024-12-21 --model {model} --out {scratch["hub"]}"
        ).Output;
        string populations = Path.Combine(Toy, "auxiliary-data/locations.csv");

        // The round is due on the Wednesday before it.
        Tool.Succeeds(
            $"forecast {ToyData} --reference-date 2024-12-18 --model {model} --population {populations} --out {scratch["own"]}"
        );
        AssertSameQuantiles(Tool.RowsOf(submitted.Split('\n')[0]), rounding: 0.5);
    }

    [Theory]
    [InlineData(7, "week")]
    [InlineData(1, "week")]
    [InlineData(1, "day")]
    public void TheyAgreeOnWeeksOfDaysAndOnDays(int step, string unit)
    {
        using var hub = new MadeUpHub();
        hub.Configure(
            MadeUpHub.Block(MadeUpHub.Round, MadeUpHub.Task(MadeUpHub.Round, MadeUpHub.Target("inc hosp", step: unit)))
        );
        hub.WriteData("admissions.csv", level: 200, step: step);
        string data = Path.Combine(hub.Folder, "target-data/admissions.csv");
        string target = unit == "day" ? "daily" : "weekly";
        Tool.Succeeds($"forecast {data} --target {target} --out {scratch["own"]}");
        AssertSameQuantiles([.. hub.Submit().Where(row => row["horizon"] != "-1")], rounding: 0.005);
    }

    [Theory]
    [InlineData("as_of")]
    [InlineData("issue")]
    [InlineData("version")]
    public void ScoreFindsEveryOutcomeWhateverTheVintageColumnIsCalled(string name)
    {
        string truth = scratch.Write(
            "flu-hosp.csv",
            File.ReadAllText(ToyData).Replace("as_of", name, StringComparison.Ordinal)
        );
        Tool.Succeeds($"score {Toy} --truth {truth} --out {scratch["renamed"]}");
        Tool.Succeeds($"score {Toy} --out {scratch["own"]}");
        Assert.Equal("96", Tool.RowsOf(scratch["renamed/scores.csv"])[0]["n"]);
        Assert.Equal(File.ReadAllText(scratch["own/scores.csv"]), File.ReadAllText(scratch["renamed/scores.csv"]));
    }

    [Fact]
    public void AnAgencysOwnFormatGivesTheSameOutcomesAndForecasts()
    {
        IEnumerable<string> rows = Tool.RowsOf(ToyData)
            .Select(row =>
                $"{row["location"]};{row["target_end_date"]};{row["as_of"]};{Tool.Number(row["observation"]).ToString("N0", CultureInfo.InvariantCulture).Replace(',', '.')}"
            );
        string dotted = scratch.Write("flu.csv", string.Join('\n', rows.Prepend("location;date;as_of;value")));
        Assert.Equal(Tool.Succeeds($"score {Toy}").Output, Tool.Succeeds($"score {Toy} --truth {dotted}").Output);
        Assert.Equal(Submitted(ToyData), Submitted(dotted));

        string Submitted(string data) =>
            File.ReadAllText(
                Tool.Succeeds($"submit {Toy} --model-id Us-m --round 2024-12-21 --data {data} --out {scratch["hub"]}")
                    .Output.Trim()
            );
    }

    [Fact]
    public void AMonthsTotalIsNoOutcomeOfAWeek()
    {
        string months = scratch.Write(
            "flu.csv",
            "location,date,value\nCapital,2024-10-31,900\nCapital,2024-11-30,900\nCapital,2024-12-31,900\n"
        );
        Assert.Equal(2, Tool.Run($"score {Toy} --truth {months}").Code);
    }

    [SharedFact]
    public void TheDefaultModelHoldsItsScoreOnAFluSeason()
    {
        string data = Paths.Shared("data/flusight/vintages.csv");
        string truth = Paths.Shared("data/flusight/truth.csv");
        string ensemble = Paths.Shared("data/flusight/FluSight-ensemble.csv.gz");
        Tool.Succeeds(
            $"compare {data} --truth {truth} --origins 2023-10-11..2024-05-01 --models pretrained --relative-to {ensemble} --out {scratch.Folder}"
        );
        Dictionary<string, string> overall = Tool.RowsOf(scratch["scores.csv"])
            .First(row => row["model"] == "pretrained");
        Assert.Equal(0.867, Tool.Number(overall["relative_log_wis"]), 0.003);
    }

    private static (string, string, double) Key(Dictionary<string, string> row) =>
        (row["location"], row["target_end_date"], Tool.Number(row["output_type_id"]));

    private void AssertSameQuantiles(Dictionary<string, string>[] submission, double rounding)
    {
        var own = Tool.RowsOf(scratch["own/forecast.csv"])
            .Where(row => row["target"] != "cum case")
            .ToDictionary(Key, row => Tool.Number(row["value"]));
        Dictionary<string, string>[] quantiles = Array.FindAll(submission, row => row["output_type"] == "quantile");
        Assert.NotEmpty(quantiles);
        Assert.All(quantiles, row => Assert.Equal(own[Key(row)], Tool.Number(row["value"]), rounding + 1e-9));
    }
}
