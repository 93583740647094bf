using System.Globalization;

namespace FudanCcdc.Cli.Tests.Commands;

public sealed class MonthlyTests : IDisposable
{
    private const int PerDay = 100;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AFlatForecastKeepsTheDailyRateThroughMonthsOfTheirRealLengths()
    {
        string file = Write(month => PerDay * DateTime.DaysInMonth(month.Year, month.Month));
        Tool.Succeeds($"forecast {file} --model flat --out {scratch["out"]}");
        Assert.Equal(
            [("2024-01-31", 31 * PerDay), ("2024-02-29", 29 * PerDay), ("2024-03-31", 31 * PerDay)],
            Medians().Select(row => (row["target_end_date"], (int)Math.Round(Tool.Number(row["value"]))))
        );
        Assert.All(Medians(), row => Assert.Equal("month inc case", row["target"]));
    }

    [Fact]
    public void TheSeasonalModelRepeatsAnExactYear()
    {
        Tool.Succeeds($"forecast {Write(Season)} --model seasonal --horizon 12 --out {scratch["out"]}");
        Assert.Equal(12, Medians().Length);
        Assert.All(Medians(), row =>
            Assert.Equal(1, Tool.Number(row["value"]) / Season(Day(row["target_end_date"])), 0.02)
        );
    }

    [Fact]
    public void CompareStepsByAMonthAndScoreAgreesWithIt()
    {
        string file = Write(month => Season(month) + (month.DayNumber % 97));
        Tool.Succeeds(
            $"compare {file} --origins 2022-01-01..2022-12-01 --models seasonal,flat --out {scratch["compared"]}"
        );
        string seasonal = scratch["compared/forecasts/seasonal.csv"];
        Assert.Equal(
            Enumerable.Range(1, 12).Select(month => new DateOnly(2022, month, 1)),
            Tool.RowsOf(seasonal).Select(row => Day(row["reference_date"])).Distinct()
        );

        Tool.Succeeds($"score {seasonal} --truth {file} --out {scratch["scored"]}");
        Dictionary<string, string> compared = Tool.RowsOf(scratch["compared/scores.csv"])[0];
        Dictionary<string, string> scored = Tool.RowsOf(scratch["scored/scores.csv"])[0];
        Assert.Equal(("seasonal", "36"), (compared["model"], compared["n"]));
        Assert.Equal((compared["n"], compared["wis"]), (scored["n"], scored["wis"]));
    }

    [Fact]
    public void TheDefaultFollowsTheSeasonAndFindsItsPeak()
    {
        var random = new Random(1);
        Tool.Succeeds(
            $"forecast {Write(month => Synthetic.Noisy(Season(month), random))} --horizon 12 --out {scratch["out"]}"
        );
        Assert.Equal(12, Medians().Length);
        Assert.All(Medians(), row =>
            Assert.Equal(1, Tool.Number(row["value"]) / Season(Day(row["target_end_date"])), 0.2)
        );
        Assert.Equal("2024-03-31", Assert.Single(Tool.RowsOf(scratch["out/peak.csv"]))["date_median"]);
    }

    [Fact]
    public void AMonthThatNeverHasCasesIsExpectedToHaveNone()
    {
        Tool.Succeeds(
            $"forecast {Write(month => month.Month is >= 6 and <= 8 ? 20 + (month.DayNumber % 9) : 0)} --horizon 7 --out {scratch["out"]}"
        );
        Assert.Equal([0, 0, 0], Medians()[..3].Select(row => Tool.Number(row["value"])));
        Assert.InRange(Tool.Number(Medians()[^1]["value"]), 15, 40);
    }

    [Theory]
    [InlineData(0.05, 0.2, 1.3)]
    [InlineData(0, -0.15, 0.15)]
    public void ATemperatureBelowZeroMovesTheForecastOnlyIfTheCountsFollowIt(double effect, double least, double most)
    {
        // Warm and cold spells last a year or so. The month after the last count is known to be ten degrees warmer.
        var random = new Random(1);
        double spell = 0;
        double[] warmth =
        [
            .. Enumerable.Range(0, 180).Select(_ => spell = (0.9 * spell) + (12 * (random.NextDouble() - 0.5))),
        ];
        warmth = [.. warmth, spell + 10];
        IEnumerable<string> rows = Enumerable
            .Range(0, 181)
            .Select(index =>
            {
                DateOnly month = new DateOnly(2009, 1, 1).AddMonths(index);
                double? cases = index < 180 ? Synthetic.Noisy(500 * Math.Exp(effect * warmth[index]), random) : null;
                return FormattableString.Invariant($"{month:yyyy-MM},{cases},{warmth[index]:F1}");
            });
        string file = scratch.Write("warm.csv", string.Join('\n', rows.Prepend("month,cases,temperature")));
        Tool.Succeeds($"forecast {file} --reference-date 2024-02-01 --track-record 0 --out {scratch["out"]}");
        double without = Tool.Number(Medians()[0]["value"]);
        Tool.Succeeds(
            $"forecast {file} --reference-date 2024-02-01 --signal-column temperature --track-record 0 --out {scratch["out"]}"
        );
        Assert.InRange(Math.Log(Tool.Number(Medians()[0]["value"]) / without) / 0.5, least, most);
    }

    [Fact]
    public void WhatCannotWorkOnMonthsIsRefused()
    {
        string file = Write(Season);
        Tool.Refuses($"forecast {file} --model flat --target weekly --out {scratch["out"]}", "monthly");
        Tool.Refuses($"forecast {file} --model flat --horizon 13 --out {scratch["out"]}", "1 to 12 months");
        Tool.Refuses($"forecast {file} --model chains --out {scratch["out"]}", "monthly counts");
        Tool.Refuses($"fit {file} --out {scratch["out"]}", "month");
    }

    private static double Season(DateOnly month) =>
        Math.Round(2000 * Math.Exp(Math.Sin(2 * Math.PI * month.Month / 12)));

    private static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    private Dictionary<string, string>[] Medians() =>
        Array.FindAll(Tool.RowsOf(scratch["out/forecast.csv"]), row => row["output_type_id"] == "0.5");

    /// <summary>Six years that end in December 2023.</summary>
    private string Write(Func<DateOnly, double> count)
    {
        IEnumerable<DateOnly> months = Enumerable.Range(0, 72).Select(new DateOnly(2018, 1, 1).AddMonths);
        IEnumerable<string> rows = months.Select(month =>
            FormattableString.Invariant($"{month:yyyy-MM},{count(month)}")
        );
        return scratch.Write("months.csv", string.Join('\n', rows.Prepend("month,cases")));
    }
}
