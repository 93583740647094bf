using System.Globalization;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

/// <summary>Less common ways to write three weeks of 13, 7 and 9 cases.</summary>
public class FormTests
{
    [Theory]
    [InlineData("time_period,disease_cases¶2024-01-01/2024-01-07,13¶2024-01-08/2024-01-14,7¶2024-01-15/2024-01-21,9")]
    [InlineData("week,new_cases¶01.01.2024 - 07.01.2024,13¶08.01.2024 - 14.01.2024,7¶15.01.2024 - 21.01.2024,9")]
    [InlineData(
        "\"Cases (made on \"Jan-23)¶Source: us¶date,place,new_cases¶2024-01-07,A,13¶2024-01-14,A,7¶2024-01-21,A,9"
    )]
    [InlineData("Cases by 7\" week¶date,new_cases¶2024-01-07,13¶2024-01-14,7¶2024-01-21,9")]
    [InlineData("\"Weekly cases¶date,new_cases¶2024-01-07,13¶2024-01-14,7¶2024-01-21,9")]
    [InlineData("\"Weekly cases,,¶date,place,new_cases¶2024-01-07,A,13¶2024-01-14,A,7¶2024-01-21,A,9")]
    [InlineData("date,deaths,¶2024-01-07,1,13¶2024-01-14,0,7¶2024-01-21,2,9")]
    [InlineData("date,¶2024-01-07,13¶2024-01-14,7¶2024-01-21,9")]
    [InlineData("date,value_-1w,value_0w,value_1w¶2024-01-07,1,11,1¶2024-01-14,0,7,0¶2024-01-21,2,7,")]
    [InlineData("date,delay,new_cases¶2024-01-07,0,11¶2024-01-07,1,2¶2024-01-14,0,6¶2024-01-14,1,1¶2024-01-21,0,9")]
    [InlineData("date,delay,new_cases¶2024-01-07,0,11¶2024-01-07,1,13¶2024-01-14,0,6¶2024-01-14,1,7¶2024-01-21,0,9")]
    public void TheyAreReadAndSoIsTheirReading(string text) => AssertWeeks(text.Replace('¶', '\n'));

    [Fact]
    public void ALongTrianglesDelaysAreItsVintages()
    {
        CaseFeed feed = Make.Read(
            "date,delay_weeks,new_cases\n2024-01-07,0,11\n2024-01-07,1,2\n2024-01-14,0,6\n2024-01-14,1,1\n2024-01-21,0,9"
        ).Feeds[0];
        Assert.Equal([13, 6], feed.AsOf(new DateOnly(2024, 1, 15)).Counts.ToArray());
    }

    [Fact]
    public void ADelayThatDescribesEachPlaceMakesNoTriangle() =>
        Assert.Empty(
            Make.Read(
                    "date,region,new_cases,delay\n2024-01-07,A,9,1\n2024-01-07,B,8,2\n2024-01-14,A,7,3\n2024-01-14,B,6,1"
                )
                .Feeds[0]
                .Vintages
        );

    [Fact]
    public void ReportsThatGrowAreInDoubtUntilAFlagSettlesIt()
    {
        const string Text = "date,delay,new_cases\n2024-01-07,0,20\n2024-01-07,7,40\n2024-01-14,0,10\n2024-01-14,7,30";
        Assert.Contains("--reports", Assert.Single(Make.Read(Text).Warnings));
        CaseTable added = Make.Read(Text, new ReadOptions { ReportsAddUp = true });
        Assert.Equal([60, 40], added.Counts());
        Assert.Equal(new DateOnly(2024, 1, 22), added.NextReferenceDate);
    }

    [Fact]
    public void ALineListsSeasonRunsIntoItsSecondYear()
    {
        int[] weeks = [50, 51, 52, 1, 1, 2];
        string text = string.Join(
            '\n',
            weeks.Select((week, id) => $"c{id},2023/24,{week}").Prepend("case_id,season,iso_week")
        );
        Assert.Equal([1, 1, 1, 2, 1], Make.Read(text).Counts());
    }

    [Theory]
    [InlineData("case_id,week", "2024-W0{0}")]
    [InlineData("case_id,iso_year,iso_week", "2024,{0}")]
    public void ALineListMayGiveWeekNumbers(string header, string format)
    {
        int[] weeks = [.. Enumerable.Repeat(1, 13), .. Enumerable.Repeat(2, 7), .. Enumerable.Repeat(3, 9)];
        IEnumerable<string> rows = weeks.Select(
            (week, id) => $"c{id},{string.Format(CultureInfo.InvariantCulture, format, week)}"
        );
        AssertWeeks(string.Join('\n', rows.Prepend(header)));
    }

    [Theory]
    [InlineData("2025-01-05,2024-01-06", 201, "after the report")]
    [InlineData("1985-01-05,2024-01-06", 200, "left out")]
    public void AnImpossibleDateStretchesNoLineList(string slip, int total, string warning)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 200)
            .Select(id => $"{id},2024-01-{1 + (id % 20):00},2024-01-{2 + (id % 20):00}");
        CaseTable table = Make.Read(
            string.Join('\n', rows.Append($"200,{slip}").Prepend("case_id,onset_date,report_date"))
        );
        Assert.Equal((21, total), (table.Counts().Length, table.Counts().Sum()));
        Assert.Contains(warning, Assert.Single(table.Warnings));
    }

    private static void AssertWeeks(string text)
    {
        CaseTable guessed = Make.Read(text);
        Assert.All(
            [guessed, Make.Read(text, new ReadOptions { Saved = new TableReading(guessed.Choices!()) })],
            table =>
            {
                Assert.Equal([13, 7, 9], table.Counts());
                Assert.Equal(new DateOnly(2024, 1, 21), table.Feeds[0].Latest.End);
            }
        );
    }
}
