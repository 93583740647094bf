using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FudanCcdc.Cli.Tests.Commands;

public sealed partial class WeeklyFitCommandTests : IDisposable
{
    private const int Weeks = 16;
    private const double Beta = 0.3;

    private static readonly DateOnly FirstWeek = new(2024, 1, 13);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("nonlocal")]
    [InlineData("chains")]
    public void AWeeklyFileIsFittedAndShownAsWeeks(string model)
    {
        double[] counts =
        [
            .. Enumerable.Range(0, Weeks).Select(week => Math.Round(900 * Math.Exp(-Math.Pow((week - 8) / 3.5, 2)))),
        ];
        string summary = Tool.Succeeds($"fit {Write(counts)} --model {model} --out {scratch["fit"]}").Output;
        Dictionary<string, string>[] rows = Tool.RowsOf(scratch["fit/fit.csv"]);
        Assert.Equal(
            Enumerable.Range(0, Weeks).Select(week => $"{FirstWeek.AddDays(7 * week):O}"),
            rows.Select(row => row["date"])
        );
        Assert.Equal(counts.Sum(), Tool.Number(rows[^1]["observed"]));

        // The misfit is the distance between the table's own columns, and the page gives no other.
        double distance = Math.Sqrt(
            rows.Sum(row => Math.Pow(Tool.Number(row["observed"]) - Tool.Number(row["fitted"]), 2))
        );
        Assert.Equal(distance, (double)Fit["fit"]!["misfit"]!, 1e-3);
        string page = File.ReadAllText(scratch["fit/report.html"]);
        Assert.All(Misfit().Matches(page), found => Assert.Equal(Misfit().Match(summary).Value, found.Value));
        Assert.DoesNotContain("each day", page);
    }

    [Fact]
    public void AWindowThatOpensOnMissingWeeksStartsWithItsFirstReport()
    {
        double[] counts =
        [
            .. Enumerable.Range(0, 30).Select(week => week is >= 11 and < 15 ? double.NaN : 200 + (week * 37 % 50)),
        ];
        Tool.Succeeds($"fit {Write(counts)} --model chains --chains 1 --out {scratch["fit"]}");
        Dictionary<string, string>[] rows = Tool.RowsOf(scratch["fit/fit.csv"]);
        Assert.Equal(15, rows.Length);
        Assert.All(rows, row => Assert.True(Tool.Number(row["fitted"]) > 0));
    }

    [Fact]
    public void AChainIsRecoveredFromItsWeeklyTotals()
    {
        string spec = scratch.Write(
            "spec.json",
            $$"""{"model": "chains", "until": "2024-04-27", "chains": [{"start": "2024-01-01", "beta": {{Beta}}, "ell": 0.33, "seed": 1}]}"""
        );
        Tool.Succeeds($"simulate {spec} --out {scratch["truth"]}");
        double[] weeks =
        [
            .. Tool.RowsOf(scratch["truth/simulation.csv"])
                .TakeLast(7 * Weeks)
                .Chunk(7)
                .Select(week => Math.Round(week.Sum(day => Tool.Number(day["new_cases"])))),
        ];
        Tool.Succeeds($"fit {Write(weeks)} --model chains --chains 1 --out {scratch["fit"]}");
        Assert.Equal(Beta, (double)Fit["chains"]![0]!["beta"]!, 0.015);
        Assert.Equal(1, (double)Fit["fit"]!["final_size"]! / weeks.Sum(), 0.02);
    }

    private JsonNode Fit => JsonNode.Parse(File.ReadAllText(scratch["fit/fit.json"]))!;

    [GeneratedRegex(@"misfit [\d,.]*\d")]
    private static partial Regex Misfit();

    private string Write(double[] counts) =>
        scratch.Write(
            "weeks.csv",
            "date,weekly_cases\n"
                + string.Concat(counts.Select((count, week) => $"{FirstWeek.AddDays(7 * week):O},{count}\n"))
        );
}
