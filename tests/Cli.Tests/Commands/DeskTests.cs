using FudanCcdc.Cli.Tests.Commands.Submitting;

namespace FudanCcdc.Cli.Tests.Commands;

/// <summary>Stocks, beds, alerts, onsets and changes, from the file to the table.</summary>
public sealed class DeskTests : IDisposable
{
    private static readonly DateOnly Last = new(2025, 3, 1);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AStockIsNeverSummedOverTime()
    {
        string table = Write("date,icu_beds", 120, days: 1, back => $"{500 + (back * 37 % 9)}");

        Assert.Contains("--measure stock", Forecast(table, "--model", "flat").Errors, StringComparison.Ordinal);
        Forecast(table, "--measure", "stock", "--target", "weekly", "--threshold", "1000");

        Assert.All(Medians("forecast.csv"), median => Assert.InRange(median, 400, 600));
        Assert.InRange(Tool.Number(Rows("status.csv")[0]["latest_week"]), 500, 509);
        Assert.InRange(Tool.Number(Rows("thresholds.csv")[0]["chance_in_period"]), 0, 0.05);
        Assert.Empty(Rows("rt.csv"));

        Forecast(table, "--measure", "stock");
        Assert.DoesNotContain(Rows("forecast.csv"), row => row["target"] == "cum case");
    }

    [Theory]
    [InlineData(1, 50)]
    [InlineData(7, 350)]
    public void SteadyAdmissionsFillTheirRateTimesTheStayAndThresholdsApplyToThat(int days, int admitted)
    {
        string table = Write("date,admissions", 100, days, back => $"{admitted + (back % 3) - 1}");

        Forecast(table, "--model", "flat", "--stay-mean", "10", "--stay-sd", "5", "--threshold", "420");

        Assert.All(Medians("beds.csv"), median => Assert.InRange(median, 460, 540));
        Assert.InRange(Tool.Number(Rows("thresholds.csv")[0]["chance_in_period"]), 0.9, 1);
    }

    [Fact]
    public void BedsStartFromThePatientsWhoAreIn()
    {
        string table = Write("date,admissions,patients", 100, days: 1, back =>
            $"{49 + (back % 3)},{800 + (back * 37 % 11)}"
        );
        Forecast(table, "--model", "flat", "--count-column", "admissions", "--beds-column", "patients");
        Assert.InRange(Medians("beds.csv")[0], 780, 830);
    }

    [Theory]
    [InlineData("--stay-mean", "0", "takes 0.5 to 120 days")]
    [InlineData("--stay-sd", "3", "needs --stay-mean")]
    [InlineData("--beds-column", "beds", "--beds-column: no column")]
    [InlineData("--per", "100000", "--population")]
    [InlineData("--previous", "nowhere", "holds no forecast.csv")]
    public void WhatMakesNoSenseIsRefusedAndNothingIsWritten(string flag, string value, string because)
    {
        Tool.Refuses($"forecast {Weeks(Steady)} {flag} {value} --out {scratch["out"]}", because);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public void AThresholdMayChangeWithTheDate()
    {
        string limits = scratch.Write(
            "limits.csv",
            "location,date,threshold\ncases,2025-01-01,10\ncases,2025-03-17,90000"
        );

        Forecast(Weeks(Steady), "--model", "flat", "--threshold", limits);

        Assert.Equal(
            ["10 1 1", "10 1 1", "90000 0 1", "90000 0 1"],
            Rows("thresholds.csv")
                .Select(row => $"{row["threshold"]} {row["chance_in_period"]} {row["chance_by_period"]}")
        );
    }

    [Fact]
    public void ASeasonIsAtBaselineUntilItsOnsetIsCalled()
    {
        // Each year peaks eight weeks before the last date.
        string table = Write("date,weekly_cases", 6 * 52, days: 7, back =>
            $"{40 + (back % 5) + Math.Round((3000 + (300 * (back / 52 % 3))) * Math.Exp(-Math.Pow(Math.IEEERemainder(back - 8, 52.18) / 3, 2) / 2))}"
        );

        Forecast(table, "--reference-date", "2024-10-06", "--horizon", "20");
        Dictionary<string, string> before = Rows("intensity.csv")[0];
        Forecast(table);
        Dictionary<string, string> after = Rows("intensity.csv")[0];

        Assert.Equal(("baseline", ""), (before["level"], before["onset_date"]));
        Assert.InRange(Tool.Number(before["epidemic_threshold"]), 45, 1000);
        Assert.InRange(Tool.Number(before["onset_chance"]), 0.8, 1);
        Assert.InRange(after["onset_date"], "2024-11-16", "2024-12-07");
        Assert.InRange(before["onset_median"], "2024-11-09", "2024-12-21");
    }

    [Fact]
    public void ChangesNameTheOutcomeTheMovesAndTheRevision()
    {
        Forecast(Weeks(Steady), "--model", "flat", "--reference-date", "2025-02-23");
        double expected = Medians("forecast.csv")[0];

        Tool run = Forecast(
            Weeks(back => back == 3 ? 140 : Steady(back)),
            "--model",
            "flat",
            "--previous",
            scratch["out"]
        );

        Dictionary<string, string>[] changes = Rows("changes.csv");
        Assert.Equal(["outcome", "forecast", "forecast", "forecast", "revised"], changes.Select(row => row["kind"]));
        Assert.Equal((expected, Steady(0)), (Tool.Number(changes[0]["before"]), Tool.Number(changes[0]["now"])));
        Assert.Equal(
            ("2025-02-08", $"{Steady(3)}", "140"),
            (changes[^1]["date"], changes[^1]["before"], changes[^1]["now"])
        );
        Assert.Contains("Since the forecast of 2025-02-23", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ChangesSetTheBedsAgainstThePatientsWhoCame()
    {
        string table = Write("date,admissions,patients", 100, days: 1, back => $"{49 + (back % 3)},{800 + back}");
        string[] flags = ["--model", "flat", "--count-column", "admissions", "--beds-column", "patients"];
        Forecast(table, [.. flags, "--reference-date", MadeUpHub.Iso(Last.AddDays(-1))]);
        double[] before = Medians("beds.csv");

        Tool run = Forecast(table, [.. flags, "--previous", scratch["out"]]);

        ILookup<string, (double, double)> changes = Rows("changes.csv")
            .ToLookup(row => row["kind"], row => (Tool.Number(row["before"]), Tool.Number(row["now"])));
        Assert.Equal([(before[0], 801), (before[1], 800)], changes["beds_outcome"]);
        Assert.Equal(before[2..].Zip(Medians("beds.csv")), changes["beds_forecast"]);
        Assert.Contains("800 were in on", run.Output, StringComparison.Ordinal);

        Tool implied = Forecast(table, [.. flags[..4], "--stay-mean", "7", "--previous", scratch["out"]]);

        Assert.Contains("so they are not compared", implied.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain(Rows("changes.csv"), row => row["kind"].StartsWith("beds", StringComparison.Ordinal));
    }

    [Fact]
    public void ThePageHasNamesAndTheTablesCodes()
    {
        string names = scratch.Write("names.csv", "location,location_name\ncases,Iowa");

        Forecast(Weeks(Steady), "--model", "flat", "--names", names, "--disease", "rsv");

        Assert.Contains(
            "<title>Iowa: forecast of RSV cases",
            File.ReadAllText(scratch["out/report.html"]),
            StringComparison.Ordinal
        );
        Assert.Equal("cases", Rows("status.csv")[0]["location"]);
    }

    [Fact]
    public void AnOutbreakRaisesTheOnlyAlarmAndQuietWeeksPrintNothing()
    {
        Tool quiet = Tool.Run(
            $"alerts {Weeks(Steady)} --reference-date 2025-03-05 --quiet --exit-code --out {scratch["out"]}"
        );
        Tool loud = Tool.Run(
            $"alerts {Weeks(back => back == 1 ? 170 : Steady(back))} --quiet --exit-code --out {scratch["out"]}"
        );

        Assert.Equal((0, ""), (quiet.Code, quiet.Output + quiet.Errors));
        Assert.Equal(4, loud.Code);
        Dictionary<string, string> alarm = Assert.Single(Rows("alerts.csv"), row => row["alarm"] == "true");
        Assert.Equal(("2025-02-22", "1"), (alarm["date"], alarm["rank"]));
        Assert.InRange(Tool.Number(alarm["excess"]), 55, 75);
    }

    [Fact]
    public void ADeadFeedIsNoAllClear() =>
        Assert.Contains(
            "stale",
            Tool.Succeeds($"alerts {Weeks(Steady)} --quiet --out {scratch["out"]}").Errors,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("--by", "region", "all")]
    [InlineData("--total", "sum", "Sum of 2 locations")]
    public void ATotalHasNoBedsIfAPartsPatientsAreNotCounted(string flag, string value, string total)
    {
        IEnumerable<string> rows =
            from back in Enumerable.Range(0, 90).Reverse()
            from region in "AB"
            select $"{MadeUpHub.Iso(Last.AddDays(-back))},{region},{Steady(back + region)},{(region == 'A' ? $"{8 * Steady(back)}" : "")}";
        string table = scratch.Write("cases.csv", "date,region,admissions,patients\n" + string.Join('\n', rows));

        Forecast(table, "--model", "flat", "--count-column", "admissions", "--beds-column", "patients", flag, value);

        string folder = flag == "--total" ? "sum/" : "";
        Assert.Contains(
            "no beds",
            Rows(folder + "status.csv").Single(row => row["location"] == total)["flags"],
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(Rows(folder + "beds.csv"), row => row["location"] == total);
    }

    [Fact]
    public void AnEarlierRunOfAnotherQuantityIsRefused()
    {
        Forecast(Weeks(Steady), "--model", "flat");
        Tool.Refuses(
            $"forecast {Weeks(Steady)} --measure stock --previous {scratch["out"]} --out {scratch["next"]}",
            "it forecasts the count"
        );
    }

    [Fact]
    public void AWeekThatIsHalfReportedIsHeldToHalfTheLimit()
    {
        IEnumerable<string> rows =
            from back in Enumerable.Range(0, 80)
            let end = Last.AddDays(-7 * back)
            from age in Enumerable.Range(0, Math.Min(2, back + 1))
            select $"{MadeUpHub.Iso(end)},{MadeUpHub.Iso(end.AddDays(4 + (7 * age)))},{(back == 0 ? 100 : Steady(back) / (2 - age))}";
        string table = scratch.Write("vintages.csv", "date,as_of,weekly_cases\n" + string.Join('\n', rows));

        Tool.Succeeds($"alerts {table} --out {scratch["out"]}");

        Dictionary<string, string> newest = Rows("alerts.csv")[^1];
        Assert.Equal("true", newest["alarm"]);
        Assert.InRange(Tool.Number(newest["expected"]), 45, 62);
    }

    private static int Steady(int back) => 100 + (back * 37 % 11);

    private string Weeks(Func<int, int> count) => Write("date,weekly_cases", 120, days: 7, back => $"{count(back)}");

    private string Write(string header, int count, int days, Func<int, string> cellsOfPeriodsBack) =>
        scratch.Write(
            "cases.csv",
            header
                + "\n"
                + string.Join(
                    '\n',
                    Enumerable
                        .Range(0, count)
                        .Reverse()
                        .Select(back => $"{MadeUpHub.Iso(Last.AddDays(-days * back))},{cellsOfPeriodsBack(back)}")
                )
        );

    private Dictionary<string, string>[] Rows(string name) => Tool.RowsOf(scratch["out/" + name]);

    private double[] Medians(string name) =>
        [.. Rows(name).Where(row => row["output_type_id"] == "0.5").Select(row => Tool.Number(row["value"]))];

    private Tool Forecast(string table, params string[] flags)
    {
        Tool run = Tool.RunArguments(["forecast", table, "--track-record", "0", "--out", scratch["out"], .. flags]);
        Assert.True(run.Code == 0, run.Errors);
        return run;
    }
}
