using FudanCcdc.Cli.Tests.Commands.Submitting;

namespace FudanCcdc.Cli.Tests.Commands;

/// <summary>Slips and clashes in a weekly job, each of which could give a wrong number with exit code 0.</summary>
public sealed class HardUseTests : IDisposable
{
    private const int Weeks = 60;

    private static readonly DateOnly LastWeek = new(2025, 3, 1);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnInputInsideOutIsNotOverwritten()
    {
        const string Limits = "location,threshold\nA,1200\n";
        Directory.CreateDirectory(scratch["out"]);
        string limits = scratch.Write("out/thresholds.csv", Limits);

        Tool.Refuses(
            $"forecast {Counts(Steady)} --model flat --threshold {limits} --out {scratch["out"]}",
            "would overwrite it"
        );

        Assert.Equal(Limits, File.ReadAllText(limits));
    }

    [Fact]
    public void NorIsTheTruthOfAScoreBehindALinkedFolder()
    {
        Forecast(Counts(Steady), "--reference-date", "2025-01-05");
        Directory.CreateDirectory(scratch["scored"]);
        Directory.CreateSymbolicLink(scratch["link"], "scored");
        string truth = Counts(Steady, "scored/scores.csv");

        Tool.Refuses($"score {scratch["out"]} --truth {truth} --out {scratch["link"]}", "would overwrite it");
    }

    [Fact]
    public void AComparisonsFolderIsScoredByItsForecasts()
    {
        string counts = Counts(Steady);
        Tool.Succeeds($"compare {counts} --origins 2025-01-05 --models pretrained,flat --out {scratch["out"]}");

        Tool scored = Tool.Succeeds($"score {scratch["out"]} --truth {counts}");

        Assert.Equal(["flat", "pretrained"], Tool.Rows(scored.Output).Select(row => row["model"]).Distinct().Order());
    }

    [Fact]
    public void ThresholdsMayHaveATitleAndOtherAccents()
    {
        string limits = scratch.Write("limits.csv", "Beds by region,\n,\nlocation,threshold\nÁ,1200\n");
        Forecast(Counts(Steady), "--threshold", limits);
        Assert.Equal("1200", Tool.RowsOf(scratch["out/thresholds.csv"])[0]["threshold"]);
    }

    [Fact]
    public void ASlipInTheRecentPastIsNamed()
    {
        Forecast(Counts(back => back == 2 ? 90_000 : Steady(back)));
        Assert.Contains(
            "outlier: 90,000 on 2025-02-15",
            Tool.RowsOf(scratch["out/status.csv"])[0]["flags"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ASlipInASignalIsNamed()
    {
        string signal = Counts(back => (back == 0 ? 50 : 5) * Steady(back), "visits.csv");
        Assert.Contains(
            "signal: visits in A: spike",
            Forecast(Counts(Steady), "--signal", signal).Errors,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AMonthThatIsStillRunningIsLeftOut()
    {
        DateTime today = DateTime.Now;
        IEnumerable<string> rows = Enumerable
            .Range(-24, 25)
            .Select(month => $"{today.AddMonths(month):yyyy-MM},{(month == 0 ? 200 : 900 + (month % 2))}");
        string months = scratch.Write("months.csv", "month,new_cases\n" + string.Join('\n', rows));

        Assert.Contains("has not yet ended", Forecast(months).Errors, StringComparison.Ordinal);
        Assert.Equal(899, Tool.Number(Tool.RowsOf(scratch["out/status.csv"])[0]["latest_week"]));
    }

    [Fact]
    public void AWhatIfDoesNotDependOnTheHorizon()
    {
        Assert.Equal(FourthWeek(horizon: 4), FourthWeek(horizon: 26));

        string[] FourthWeek(int horizon)
        {
            Forecast(Counts(Steady), "--horizon", $"{horizon}", "--scale", "beta:0.8:2025-03-03");
            return
            [
                .. Tool.RowsOf(scratch["out/what-if.csv"])
                    .Where(row => row["horizon"] == "4")
                    .Select(row => row["value"])
                    .DefaultIfEmpty($"{horizon}"),
            ];
        }
    }

    [Fact]
    public void NorDoesOneByDay()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 90)
            .Select(day => $"{MadeUpHub.Iso(LastWeek.AddDays(day - 89))},{Steady(day) + (9 * day)}");
        string days = scratch.Write("days.csv", "date,new_cases\n" + string.Join('\n', rows));

        Assert.Equal(TenthDay(horizon: 10), TenthDay(horizon: 28));

        string[] TenthDay(int horizon)
        {
            Forecast(days, "--horizon", $"{horizon}", "--scale", "beta:0.8:2025-03-03");
            return
            [
                .. Tool.RowsOf(scratch["out/what-if.csv"])
                    .Where(row => row["horizon"] == "10")
                    .Select(row => row["value"])
                    .DefaultIfEmpty($"{horizon}"),
            ];
        }
    }

    [Fact]
    public void ARunsFolderIsScoredUnderAGivenName()
    {
        string counts = Counts(Steady);
        Forecast(counts, "--reference-date", "2025-01-05");

        var scored = Tool.Succeeds($"score ours={scratch["out"]} --truth {counts} --quiet");

        Assert.Equal("", scored.Errors);
        Assert.All(Tool.Rows(scored.Output), row => Assert.Equal("ours", row["model"]));
    }

    [Fact]
    public void OneNameMakesSeveralRunsOneModel()
    {
        string counts = Counts(Steady);
        Forecast(counts, "--reference-date", "2025-01-05");
        Directory.Move(scratch["out"], scratch["first"]);
        Forecast(counts, "--reference-date", "2025-01-12");

        var scored = Tool.Succeeds($"score ours={scratch["first"]} ours={scratch["out"]} --truth {counts}");

        Assert.Equal(["ours"], Tool.Rows(scored.Output).Select(row => row["model"]).Distinct());
    }

    [Fact]
    public void AnotherCommandsFilesAreNamedAndKept()
    {
        string counts = Counts(Steady);
        Forecast(counts);

        var fitted = Tool.Succeeds($"fit {counts} --model renewal --out {scratch["out"]}");

        Assert.Contains("from an earlier forecast", fitted.Errors, StringComparison.Ordinal);
        Assert.True(File.Exists(scratch["out/forecast.csv"]));
    }

    [Fact]
    public void AnArchiveThatLostItsLastRowsIsRefusedAndOneThatWasTrimmedIsNot()
    {
        string archive = scratch["vintages.csv"];
        FormattableString add = $"archive {Counts(Steady)} --as-of 2025-03-05 --out {archive}";
        Tool.Succeeds(add);
        string[] lines = File.ReadAllLines(archive);

        File.WriteAllLines(archive, lines[..^5]);
        Tool.Refuses(add, "cut short");
        Tool.Refuses($"data {archive}", "cut short");

        File.WriteAllLines(archive, [lines[0], .. lines[6..]]);
        Assert.Equal(Weeks - 5, Tool.Rows(Tool.Succeeds($"data {archive}").Output).Length);
    }

    [Theory]
    [InlineData(true, "rhythm: reports now come once a week")]
    [InlineData(false, "rhythm: reports now come daily")]
    public void AChangeBetweenDailyAndWeeklyReportsIsFlagged(bool endsWeekly, string flag)
    {
        const int Days = 140;
        IEnumerable<string> rows = Enumerable
            .Range(0, Days)
            .Reverse()
            .Select(back => $"{MadeUpHub.Iso(LastWeek.AddDays(-back))},{Reported(back)}");

        Forecast(scratch.Write("days.csv", "date,new_cases\n" + string.Join('\n', rows)));

        Assert.Contains(flag, Tool.RowsOf(scratch["out/status.csv"])[0]["flags"], StringComparison.Ordinal);

        int Reported(int back)
        {
            bool isWeekly = endsWeekly ? back < 21 : back >= 14;
            int batch = back % 7 == 0 ? 7 * Steady(back) : 0;
            return isWeekly ? batch : Steady(back);
        }
    }

    private static int Steady(int back) => 1000 + (back * 37 % 23);

    private string Counts(Func<int, int> countOfWeeksBack, string name = "cases.csv")
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, Weeks)
            .Reverse()
            .Select(back => $"{MadeUpHub.Iso(LastWeek.AddDays(-7 * back))},A,{countOfWeeksBack(back)}");
        return scratch.Write(name, "date,location,new_cases\n" + string.Join('\n', rows));
    }

    private Tool Forecast(string counts, params string[] flags)
    {
        Tool run = Tool.RunArguments(["forecast", counts, "--track-record", "0", "--out", scratch["out"], .. flags]);
        Assert.True(run.Code == 0, run.Errors);
        return run;
    }
}
