using System.Globalization;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data;

public class MonthlyReadingTests
{
    private static readonly DateOnly January = new(2019, 1, 1);
    private static readonly double[] Counts = [.. Enumerable.Range(0, 30).Select(month => 100.0 + (month * 37 % 50))];

    [Theory]
    [InlineData("month", "yyyy-MM")]
    [InlineData("period", "MMMM yyyy")]
    [InlineData("period", "MMM-yy")]
    [InlineData("when", "MM/yyyy")]
    [InlineData("time", "yyyy'M'MM")]
    [InlineData("month", "yyyyMM")]
    [InlineData("date", "yyyy-MM-dd")]
    [InlineData("date", "yyyy-MM-'15'")]
    [InlineData("year,month", "yyyy,M")]
    [InlineData("month,year", "MMMM,yyyy")]
    public void MonthsAreReadHoweverTheyAreWritten(string header, string format) =>
        AssertMonths(header, month => month.ToString(format, CultureInfo.InvariantCulture));

    [Fact]
    public void LastDaysAreMonthsToo() =>
        AssertMonths("date", month => month.AddMonths(1).AddDays(-1).ToString("O", CultureInfo.InvariantCulture));

    [Fact]
    public void AnAbsentMonthIsUnknown()
    {
        CaseTable table = Make.Read("month,cases\n2020-01,50\n2020-02,40\n2020-04,70\n2020-05,60\n2020-06,30\n");
        Assert.Equal([50, 40, double.NaN, 70, 60, 30], table.Counts());
    }

    [Fact]
    public void TotalsOfTheYearSoFarGiveEachMonthsCases()
    {
        IEnumerable<string> rows = Counts.Select(
            (_, month) => $"{January.AddMonths(month):yyyy-MM},{Counts[(month / 12 * 12)..(month + 1)].Sum()}"
        );
        Assert.Equal(Counts, Make.Read(string.Join('\n', rows.Prepend("month,cases"))).Counts());
    }

    [Fact]
    public void AReportFromWithinItsMonthIsNotTheMonthsCount()
    {
        IEnumerable<string> rows = Counts.SelectMany(
            (count, month) =>
            {
                DateOnly first = January.AddMonths(month);
                string[] vintages =
                [
                    $"{first:yyyy-MM},{first.AddDays(14):O},10",
                    $"{first:yyyy-MM},{first.AddDays(40):O},{count}",
                ];
                return vintages;
            }
        );
        Assert.Equal(
            Counts[..^1],
            Make.Read(string.Join('\n', rows.SkipLast(1).Prepend("month,as_of,cases"))).Counts()
        );
    }

    [Fact]
    public void FiscalYearsAreRefusedUntilTheirYearIsNamed()
    {
        // The year 2020 runs from October 2019 to September 2020.
        IEnumerable<string> rows = Counts.Select(
            (count, month) => $"{January.AddMonths(month + 3).Year},{January.AddMonths(month).Month},{count}"
        );
        string text = string.Join('\n', rows.Prepend("year,month,cases"));
        Assert.Contains("--season-end 9", Assert.Throws<InputException>(() => Make.Read(text)).Message);
        CaseTable table = Make.Read(text, new ReadOptions { SeasonEnd = 9 });
        Assert.Equal(new DateOnly(2019, 1, 31), table.Feeds[0].Latest.Start);
        Assert.Equal(Counts, table.Counts());
    }

    private static void AssertMonths(string header, Func<DateOnly, string> write)
    {
        IEnumerable<string> rows = Counts.Select((count, month) => $"{write(January.AddMonths(month))},{count}");
        CaseSeries series = Make.Read(string.Join('\n', rows.Prepend($"{header},cases"))).Feeds.Single().Latest;
        Assert.Equal((Period.Month, new DateOnly(2019, 1, 31)), (series.Period, series.Start));
        Assert.Equal(Counts, series.Counts.ToArray());
    }
}
