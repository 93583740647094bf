using System.Globalization;
using CsCheck;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

/// <summary>Guesses that can change the numbers need evidence.</summary>
public class EvidenceTests
{
    private const int Weeks = 30;

    [Fact]
    public void NoAgencysTableIsSilentlyWrongAndEachRefusalHasACommand() =>
        Gen.Int[0, 9999]
            .ForAll(400, seed =>
                Assert.False(
                    new AgencyTable(seed).Judge() is Verdict.SilentlyWrong or Verdict.RefusedWithNoRightCommand,
                    $"seed {seed}"
                )
            );

    [Theory]
    [InlineData("indicator,age,value", "SARIrate,")]
    [InlineData("age,value", "")]
    public void RatesOfGroupsAreNotAddedToTheirTotal(string header, string label)
    {
        CaseTable table = Read(header, week =>
            [$"{label}0-4,{90.5 + week % 3}", $"{label}5+,{20.5 + week % 4}", $"{label}total,{35.5 + week % 2}"]
        );
        Assert.Equal(Series(week => 35.5 + week % 2), table.Counts());
    }

    [Theory]
    [InlineData("0-4,7.5|5+,9.25", "do not add up")]
    [InlineData("0-4,70|5+,90|all ages,25", "may be a total")]
    [InlineData("<5,70|0-17,90", "may not be parts")]
    [InlineData("infants,7|children,9|minors,16|adults,50", "'minors' may be a total")]
    [InlineData("young per 100k,70|old per 100k,90", "names a rate")]
    public void EvidenceAgainstASumIsARefusal(string rows, string because) =>
        Assert.Contains(
            because,
            Assert.Throws<InputException>(() => Read("age,new_cases", _ => rows.Split('|'))).Message
        );

    [Theory]
    [InlineData("")]
    [InlineData("-999999")]
    [InlineData(null)]
    public void ASumThatLacksALargePartIsUnknown(string? cell)
    {
        CaseTable table = Read("age,new_cases", week => week != 20 ? ["0-17,300", "18+,700"]
            : cell is null ? ["0-17,300"]
            : ["0-17,300", $"18+,{cell}"]);
        Assert.Equal(Series(week => week == 20 ? double.NaN : 1000), table.Counts());
        Assert.Contains(table.Warnings, warning => warning.Contains("'18+'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("cases_per_million")]
    [InlineData("taux_cas")]
    public void WholeRatesAreNotAddedUp(string header) =>
        Assert.Contains(
            "do not add up",
            Assert.Throws<InputException>(() => Read($"age,{header}", _ => ["0-17,120", "18+,130"])).Message
        );

    [Fact]
    public void SmallPartsThatStopAreNoFall() =>
        Assert.Equal(
            Weeks - 3,
            Read("age,new_cases", week => week < Weeks - 3 ? ["0-17,3", "18-64,9", "65+,8"] : ["0-17,3"])
                .Counts()
                .Length
        );

    [Fact]
    public void ASumThatLacksATinyPartStandsWithAWarning()
    {
        CaseTable table = Read("age,new_cases", week => [week == 20 ? "0-4,-999999" : "0-4,5", "5+,700"]);
        Assert.Equal(Series(week => week == 20 ? 700 : 705), table.Counts());
        Assert.Equal(2, table.Warnings.Count);
    }

    [Fact]
    public void AVintageThatLacksAPartIsUnknownUntilThePartComes()
    {
        CaseFeed feed = Read("as_of,age,new_cases", week =>
            [$"{Week(week).AddDays(3).Iso()},0-17,300", $"{Week(week).AddDays(week == 20 ? 10 : 3).Iso()},18+,700"]
        ).Feeds[0];
        Assert.Equal(Week(19), History.KnownOn(feed, Week(20).AddDays(4)).LastDay);
        Assert.Equal(Series(_ => 1000), feed.Latest.Counts.ToArray());
    }

    [Theory]
    [InlineData("disease,inc,other", "3,{0},{1}", "inc")]
    [InlineData("inc_low,inc,inc_up", "{2},{0},{3}", "inc")]
    [InlineData("H1,H3,A", "{0},{1},{4}", "A")]
    [InlineData("beds_in_use,totalconfflunewadm,totalconfflunewadmped", "{4},{0},{1}", "totalconfflunewadm")]
    public void ColumnsOfUnlikeKindsAreNoPlaces(string header, string format, string likeliest)
    {
        InputException refusal = Assert.Throws<InputException>(() => Read(header, week => [Row(week)]));
        Assert.Equal(new Remedy("--count-column", likeliest), Assert.Single(refusal.Cure!.Value.Flags));

        string Row(int week) =>
            string.Format(
                CultureInfo.InvariantCulture,
                format,
                Noisy(week),
                Noisy(week + 7) / 2,
                Noisy(week) - 20,
                Noisy(week) + 20,
                Noisy(week) + (Noisy(week + 7) / 2)
            );
    }

    [Fact]
    public void PlainColumnsArePlacesWithAWarningThatAFlagSettles()
    {
        Assert.Single(Read("North,South", Row).Warnings);
        CaseTable table = Read("North,South", Row, new ReadOptions { LocationColumn = "columns" });
        Assert.Empty(table.Warnings);
        Assert.Equal(Series(week => Noisy(week + 7)), table.Counts("South"));

        static string[] Row(int week) => [$"{Noisy(week)},{Noisy(week + 7)}"];
    }

    [Fact]
    public void AStartDateSettlesTheWeekAndRefusesAFortnight()
    {
        var byStart = new ReadOptions { DateColumn = "from" };
        CaseTable weeks = Read("from,new_cases", week => [$"{Week(week).AddDays(-6).Iso()},5"], byStart);
        Assert.Equal(Week(0), weeks.Feeds[0].Latest.Start);

        string fortnights =
            "start,end,new_cases\n"
            + string.Concat(
                Enumerable.Range(0, 9).Select(i => $"{Week(2 * i).AddDays(-13).Iso()},{Week(2 * i).Iso()},1400\n")
            );
        Assert.Contains(
            "covers 14 days",
            Assert.Throws<InputException>(() => Make.Read(fortnights, new ReadOptions { DateColumn = "end" })).Message
        );
    }

    [Theory]
    [InlineData("{0}/{1}", null)]
    [InlineData("{0}", 40)]
    public void TheWeeksOfASeasonRunIntoItsSecondYear(string label, int? start)
    {
        DateOnly[] sundays = Period.WeekEndingOn(new DateOnly(2022, 10, 9)).Ends(new DateOnly(2022, 10, 9), 80);
        string text =
            "season,week,new_cases\n"
            + string.Concat(
                sundays.Select(
                    (day, index) =>
                    {
                        int week = ISOWeek.GetWeekOfYear(day);
                        int first = ISOWeek.GetYear(day) - (week < 40 ? 1 : 0);
                        return $"{string.Format(CultureInfo.InvariantCulture, label, first, first + 1)},{week},{Noisy(index)}\n";
                    }
                )
            );
        CaseSeries series = Make.Read(text, new ReadOptions { Weeks = WeekSystem.Iso, SeasonStart = start })
            .Feeds[0]
            .Latest;
        Assert.Equal((sundays[0], sundays[^1], Noisy(79)), (series.Start, series.End, (int)series.Counts.Span[^1]));
    }

    [Fact]
    public void LaterFallsDoNotTurnEarlierTotalsIntoNewCases()
    {
        const int Rising = 20;
        CaseTable table = Read("cases", week => [$"{(week < Rising ? 100 + (3 * week) : 100 + (50 * (week % 2)))}"]);
        List<string> warnings = [];
        table.DatedGuess!.Warn = warnings.Add;
        Assert.Equal(3, History.KnownOn(table.Feeds[0], Week(Rising - 1).AddDays(1)).Series.Counts.Span[^1]);
        Assert.Equal(150, History.KnownOn(table.Feeds[0], Week(Weeks)).Series.Counts.Span[^1]);
        Assert.Contains("--counts cumulative, and later ones --counts weekly", Assert.Single(warnings));
    }

    [Fact]
    public void TotalsThatCollapseOnceAndStayLowStartAgain()
    {
        const int Restart = 25;
        CaseTable table = Read("cumulative_cases", week => [$"{100 * (1 + (week % Restart))}"]);
        Assert.Equal(100, table.Feeds[0].Latest.Counts.Span[Restart]);
        Assert.Contains("start again", Assert.Single(table.Warnings));
    }

    [Fact]
    public void LaterAdditionsDoNotTurnEarlierReplacementsIntoAdditions()
    {
        const int Replaced = 10;
        CaseTable table = Read("delay,cases", week =>
            week < Replaced ? [$"0,{Noisy(week)}", $"1,{Noisy(week) + 5}"] : [$"0,{9 * Noisy(week)}", "1,7"]
        );
        Assert.Equal(Noisy(3) + 5, History.KnownOn(table.Feeds[0], Week(Replaced - 1)).Series.Counts.Span[3]);
        Assert.Equal((2 * Noisy(3)) + 5, History.KnownOn(table.Feeds[0], Week(Weeks + 2)).Series.Counts.Span[3]);
    }

    [Theory]
    [InlineData("percent_positive", 101, Measure.Percentage)]
    [InlineData("value", 7.5, Measure.Proportion)]
    public void ALaterValueChangesNoEarlierForecast(string header, double later, Measure early)
    {
        CaseTable plain = Read(header, week => [$"{Noisy(week) / 1000.0}"]);
        CaseTable changed = Read(header, week => [$"{(week == Weeks - 1 ? later : Noisy(week) / 1000.0)}"]);
        Assert.Equal(early, History.KnownOn(changed.Feeds[0], Week(20)).Series.Measure);
        Assert.Equal(Forecast(plain), Forecast(changed));

        static double[] Forecast(CaseTable table) =>
            Make.Forecast(Make.Model("pretrained"), table, Week(20).DaysAfter(Synthetic.Start) + 1, TargetPeriod.Weekly)
                .Values();
    }

    [Fact]
    public void OneCorrectionOfATotalIsNoNewYear() =>
        Assert.Equal(1500, Read("cumulative", week => [$"{(week == 12 ? 100 : 50 * (week + 1))}"]).Counts().Sum());

    [Fact]
    public void SmallRatesKeepTheirDigits()
    {
        CaseTable table = Read("admissions", week => [$"{(week == 3 ? 1.2 : Noisy(week) / 1000.0)}"]);
        Assert.Equal(Measure.Rate, table.Feeds[0].Measure);
        Assert.All(
            Make.Forecast(Make.Model("flat"), table, Week(Weeks).DaysAfter(Synthetic.Start), TargetPeriod.Weekly),
            forecast => Assert.InRange(forecast.Median, 0.1, 0.2)
        );
        Assert.Equal("1.23e-7", 0.000000123.Short());
    }

    [Fact]
    public void AWeekThatWasNotOverIsShownButNotForecastFrom()
    {
        CaseTable table = Read("as_of,new_cases", week =>
            [week == Weeks - 1 ? $"{Week(week).AddDays(-3).Iso()},400" : $"{Week(week).AddDays(4).Iso()},900"]
        );
        Assert.Equal(400, table.Counts()[^1]);
        Assert.Equal(Week(Weeks - 1).AddDays(-3), table.NextReferenceDate);
        Assert.Equal(Week(Weeks - 2), History.KnownOn(table.Feeds[0], Week(Weeks)).LastDay);
    }

    private static DateOnly Week(int index) => new DateOnly(2024, 1, 6).AddDays(7 * index);

    private static int Noisy(int week) => 100 + (week * week * 37 % 83);

    private static double[] Series(Func<int, double> value) => [.. Enumerable.Range(0, Weeks).Select(value)];

    private static CaseTable Read(string header, Func<int, string[]> rows, ReadOptions? options = null) =>
        Make.Read(
            string.Join(
                '\n',
                Enumerable
                    .Range(0, Weeks)
                    .SelectMany(week => rows(week).Select(row => $"{Week(week).Iso()},{row}"))
                    .Prepend($"date,{header}")
            ),
            options
        );
}
