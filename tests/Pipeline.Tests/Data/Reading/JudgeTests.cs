using CsCheck;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

/// <summary>Flags and offered commands are held to the data, as a first guess is.</summary>
public sealed class JudgeTests
{
    private static readonly DateOnly First = new(2024, 1, 6);

    [Fact]
    public void EveryAwkwardLayoutIsReadRightlyAtOnceOrByItsOffer() =>
        Gen.Int[0, 9999]
            .ForAll(300, seed =>
            {
                var table = new LayoutTable(seed);
                Verdict verdict = table.Judge();
                bool isRight =
                    verdict is Verdict.Right or Verdict.RefusedThenRight
                    || (
                        verdict == Verdict.Warned
                        && table.IsRight(table.Read(new ReadOptions { Weeks = WeekSystem.Iso }))
                    );
                Assert.True(isRight, $"seed {seed}: {verdict}");
            });

    [Fact]
    public void AnOfferShowsWhatItGives()
    {
        InputException refusal = Assert.Throws<InputException>(() =>
            Make.Read("date,new_cases\n01/02/2024,5\n02/02/2024,3\n03/02/2024,4")
        );
        Assert.EndsWith(
            "from 2024-02-01 to 2024-02-03, with 4 on the last date and 12 in all.",
            refusal.Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void DailyOnARunningTotalWarns() =>
        Assert.Contains(
            "as running totals do",
            Make.Read(Days(70, day => [10 * day]), new ReadOptions { Counts = CountKind.Daily }).Contradiction
        );

    [Theory]
    [InlineData(RepeatedRows.Last, 1, "drops 30 of 60 rows")]
    [InlineData(RepeatedRows.Sum, 0, "all copies")]
    public void ARuleForRepeatsThatTheRowsContradictWarns(RepeatedRows rule, int difference, string warning) =>
        Assert.Contains(
            warning,
            Make.Read(
                Days(30, day => [50 + (day % 3), 50 + (day % 3) + difference]),
                new ReadOptions { Repeated = rule }
            ).Contradiction
        );

    [Fact]
    public void WeeksWithNoRowAreZerosOnlyIfTheUserSaysSo()
    {
        int[] weeks = [0, 1, 3, 6, 7, 9, 12, 14];
        string table =
            "date,new_cases\n"
            + string.Join('\n', weeks.Select(week => $"{First.AddDays(7 * week).Iso()},{1 + (week % 2)}"));

        CaseTable filled = Make.Read(table, new ReadOptions { Absent = AbsentPeriods.Zero });

        Assert.Contains("--absent zero", Assert.Single(Make.Read(table).Warnings));
        Assert.Equal([1, 2, 0, 2, 0, 0, 1, 2, 0, 2, 0, 0, 1, 0, 1], filled.Counts());
        Assert.Empty(filled.Warnings);
    }

    [Fact]
    public void DaysThatASpreadsheetSwappedAreRefused()
    {
        IEnumerable<string> rows = Period
            .Day.Ends(First, 60)
            .Select(day => day.Day <= 12 ? $"{day:yyyy-dd-MM},5" : $"{day:dd'/'MM'/'yyyy},7");
        Assert.Contains(
            "swapped",
            Assert.Throws<InputException>(() => Make.Read("date,new_cases\n" + string.Join('\n', rows))).Message
        );
    }

    [Fact]
    public void AWeekThatNeitherCalendarHasIsLeftOutWithAWarning()
    {
        CaseTable table = Make.Read(
            "year,week,new_cases\n2016,52,4\n2016,53,9\n2017,1,5\n2017,2,3",
            new ReadOptions { Weeks = WeekSystem.Mmwr }
        );
        Assert.Equal([4, 5, 3], table.Counts());
        Assert.Contains("Week 53 of 2016", Assert.Single(table.Warnings));
    }

    [Fact]
    public void AListOfSeveralDiseasesNamesThem() =>
        Assert.Contains(
            "'Measles', 'Cholera'",
            Assert.Single(
                Make.Read(
                    "case_id,date,disease\n1,2024-01-01,Measles\n2,2024-01-01,Cholera\n3,2024-01-03,Measles"
                ).Warnings
            )
        );

    [Theory]
    [InlineData("school_status", "Excluded", null)]
    [InlineData("lab_result", "Not detected", "were added up")]
    public void OnlyACasesClassificationLeavesItsRowOut(string header, string value, string? warning)
    {
        CaseTable table = Make.Read(
            $"case_id,date,{header}\n1,2024-01-01,Other\n2,2024-01-01,{value}\n3,2024-01-02,Other"
        );
        Assert.Equal([2, 1], table.Counts());
        Assert.Equal(
            warning is not null,
            table.Warnings.Any(text => text.Contains(warning ?? "", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void AGroupDoesNotCarryOnTheSeriesOfItsTotal() =>
        Assert.Equal(
            [50, 52, 49],
            Make.Read(
                    "date,age,new_cases\n2024-01-01,Total,50\n2024-01-02,Total,52\n2024-01-03,Total,49\n2024-01-04,65+,9"
                )
                .Counts()
        );

    [Theory]
    [InlineData("year,Jan,Feb,Mar,Apr,Jan,Feb,Mar,Apr\n2024,5,6,4,7,1,0,0,1", "more than one block")]
    [InlineData("Season 2022/23\nplace,Jan,Feb,Mar,Apr\nA,5,6,4,7", "which year")]
    public void MonthsAcrossThatCouldBeMisreadAreRefused(string table, string because) =>
        Assert.Contains(because, Assert.Throws<InputException>(() => Make.Read(table)).Message);

    [Fact]
    public void AQuietListRunsOnInZeros() =>
        Assert.Equal(
            [2, 1, 0, 0],
            Make.Read(
                    "case_id,date\n1,2024-01-01\n2,2024-01-01\n3,2024-01-02",
                    new ReadOptions { To = new DateOnly(2024, 1, 4) }
                )
                .Counts()
        );

    [Fact]
    public void JsonRecordsAreRowsWhateverKeysTheyLack() =>
        Assert.Equal(
            [5, double.NaN, 3],
            Make.Read(
                    """[{"date":"2024-01-01","n":{"new_cases":5}},{"date":"2024-01-02"},{"n":{"new_cases":"3"},"date":"2024-01-03"}]"""
                )
                .Counts()
        );

    [Theory]
    [InlineData("""{"data":[{"date":"2024-01-01","cases":5}]}""")]
    [InlineData("""[{"date":"2024-01-01","cases":5},""")]
    public void OtherJsonIsCalledJson(string text) =>
        Assert.Contains("JSON", Assert.Throws<InputException>(() => Make.Read(text)).Message);

    [Fact]
    public void NumbersOfNotificationsAreNotOfferedAsCounts()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 60)
            .Select(row => $"{4_100_200 + (37 * row)},{First.AddDays((int)Math.Sqrt(row)).Iso()}");

        InputException refusal = Assert.Throws<InputException>(() =>
            Make.Read("NU_NOTIFIC,DT_NOTIFIC\n" + string.Join('\n', rows))
        );

        Assert.Equal([new("--count-column", "rows")], refusal.Cure?.Flags);
        Assert.Contains("60 in all", refusal.Message);
    }

    [Fact]
    public void LargeCountsOfOneLengthAreNoSerialNumbers() =>
        Assert.Equal(40, Make.Read(Days(40, day => [20_000 + (day * 7919 % 1000)])).Counts().Length);

    [Fact]
    public void NorAreThoseOfAPlaceThatBeginsLate()
    {
        IEnumerable<string> rows =
            from day in Enumerable.Range(0, 40)
            from place in day < 15 ? "A" : "AB"
            select $"{First.AddDays(day).Iso()},{place},{20_000 + (place * day * 7919 % 9973)}";
        Assert.Equal(2, Make.Read("date,location,value\n" + string.Join('\n', rows)).Feeds.Count);
    }

    [Fact]
    public void RepeatsThatHoldTheirTotalAreNotAddedUp() =>
        Assert.Contains(
            "counts twice",
            Make.Read(
                Days(20, day => [10 + (day % 3), 20, 30 + (day % 3)]),
                new ReadOptions { Repeated = RepeatedRows.Sum }
            ).Contradiction
        );

    [Fact]
    public void TheDateOfAnExtractDatesNoCase() =>
        Assert.Equal(
            [2, 0, 1],
            Make.Read("corte,fecha,case_id\n2021-04-01,2021-03-01,a\n2021-04-01,2021-03-01,b\n2021-04-01,2021-03-03,c")
                .Counts()
        );

    [Fact]
    public void UnixTimesOfLocalMidnightsWarn() =>
        Assert.Contains(
            Make.Read("date,new_cases\n1630429200000,5\n1630515600000,3\n1630602000000,4").Warnings,
            warning => warning.Contains("a day early", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("date,new_cases\n令和2年12月30日,5\n令和2年12月31日,3", "2020-12-31")]
    [InlineData("Год,Месяц,new_cases\n2021,январь,5\n,февраль,3", "2021-02-28")]
    public void AnErasYearAndAMergedOneAreRead(string text, string last) =>
        Assert.Equal(last, Make.Read(text).Feeds[0].Latest.End.Iso());

    [Fact]
    public void ADistrictsCodeIsNoCount()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 60)
            .Select(row => $"{First.AddDays((int)Math.Sqrt(row)).Iso()},{200_101 + (row % 3)},{row * 37 % 80}");
        Assert.Equal(60, Make.Read("date,ubigeo,edad\n" + string.Join('\n', rows)).Counts().Sum());
    }

    [Fact]
    public void RowsAsCasesBesideAColumnOfCountsWarns() =>
        Assert.Contains(
            "'cases' seems to count them",
            Make.Read(Days(30, day => [50 + (day % 3)]), new ReadOptions { CountColumn = "rows" }).Contradiction
        );

    [Fact]
    public void TheAnswersToAQuestionAreOfferedAsParts()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 80)
            .Select(row =>
                $"{First.AddDays(row / 4).Iso()},{"AABB"[row % 4]},{(row % 2 == 0 ? "yes" : "no")},{5 + (row % 7)}"
            );
        InputException refusal = Assert.Throws<InputException>(() =>
            Make.Read("date,location,imported,new_cases\n" + string.Join('\n', rows))
        );
        Assert.Equal([new("--sum-over", "imported")], refusal.Cure?.Flags);
    }

    [Theory]
    [InlineData("ปี,ม.ค.,ก.พ.,มี.ค.,เม.ย.\n2566,5,3,8,1", "2023-04-30")]
    [InlineData("month,2021/22,2022/23\nNov,,\nDec,,5\nJan,,3\nFeb,,8\nMar,,1", "2023-03-31")]
    public void ThaiMonthsAndSeasonsMayRunAcross(string text, string last)
    {
        CaseTable table = Make.Read(
            text,
            new ReadOptions { SeasonStart = text.Contains('/', StringComparison.Ordinal) ? 11 : null }
        );
        Assert.Equal([5, 3, 8, 1], table.Counts());
        Assert.Equal(last, table.Feeds[0].Latest.End.Iso());
    }

    [Fact]
    public void MonthsMayBeHeadedByTheirNumbers()
    {
        CaseTable table = Make.Read(
            "year,1,2,3,4,5,6,7,8,9,10,11,12\n2022,5,3,8,1,9,2,7,4,6,3,8,2\n2023,9,4,,,,,,,,,,"
        );
        Assert.Equal([5, 3, 8, 1, 9, 2, 7, 4, 6, 3, 8, 2, 9, 4], table.Counts());
        Assert.Equal(new DateOnly(2023, 2, 28), table.Feeds[0].Latest.End);
    }

    [Fact]
    public void ABadCellUnderAMonthIsCitedWhereItStands() =>
        Assert.Contains(
            "row 3, column 'Feb': 'x7'",
            Assert.Throws<InputException>(() => Make.Read("year,Jan,Feb,Mar,Apr\n2022,5,3,8,1\n2023,9,x7,2,6")).Message
        );

    [Fact]
    public void Dhis2PlacesHaveTheirNames()
    {
        IEnumerable<string> rows = Enumerable
            .Range(1, 9)
            .SelectMany(month =>
                (string[])[$"20230{month},O6uvpzGd5pu,Bo,{month % 4}", $"20230{month},fdc6uOvgoji,Bombali,{month % 3}"]
            );
        CaseTable table = Make.Read(
            "periodid,organisationunitid,organisationunitname,Malaria cases\n" + string.Join('\n', rows)
        );
        Assert.Equal(["Bo", "Bombali"], table.Feeds.Select(feed => feed.Location));
    }

    [Theory]
    [InlineData(90, true)]
    [InlineData(22, false)]
    public void AMonthsTotalAfterWeeksIsNoticedAtOnceAndAGapIsNot(int last, bool warns)
    {
        IEnumerable<string> weeks = Enumerable
            .Range(0, 21)
            .Select(week => $"{First.AddDays(7 * week).Iso()},{20 + (week % 3)}");
        CaseTable table = Make.Read(
            $"date,new_cases\n{string.Join('\n', weeks)}\n{First.AddDays(7 * 24).Iso()},{last}"
        );
        Assert.Equal(warns, table.Warnings.Any(warning => warning.Contains("a month apart", StringComparison.Ordinal)));
    }

    private static string Days(int count, Func<int, int[]> values) =>
        "date,cases\n"
        + string.Join(
            '\n',
            Enumerable
                .Range(0, count)
                .SelectMany(day => values(day).Select(value => $"{First.AddDays(day).Iso()},{value}"))
        );
}
