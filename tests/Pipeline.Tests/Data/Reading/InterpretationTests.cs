using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

public class InterpretationTests
{
    private static readonly DateOnly Saturday = new(2021, 1, 2);
    private static readonly double[] Cases = [12, 30, 17, 41, 25, 52, 19, 33];

    [Theory]
    [InlineData("tested,positive,negative", "900,{0},800")]
    [InlineData("postcode,age,admissions", "2071,44,{0}")]
    [InlineData("pruid,reporting_week,newcases,ratecases", "48,6,{0},0.5")]
    [InlineData("casos,nivel,receptivo,tweet,canal,tempmin", "{0},1,0,7,2,25.5")]
    [InlineData("cases_a,cases_b,all_cases", "{1},2,{0}")]
    [InlineData("admissions,admission_rate", "{0},1.5")]
    public void TheCasesAreFoundAmongOtherNumbers(string headers, string cells)
    {
        string text = Table($"date,{headers}", i =>
            $"{Day(i)},{cells.Replace("{0}", $"{Cases[i]}", StringComparison.Ordinal).Replace("{1}", $"{Cases[i] - 2}", StringComparison.Ordinal)}"
        );
        Assert.Equal(Cases, Make.Read(text).Counts());
    }

    [Fact]
    public void RowsOfDeathsAreLeftOut() =>
        Assert.Equal(
            Cases,
            Make.Read(Table("date,target,value", i => $"{Day(i)},inc death,1\n{Day(i)},inc case,{Cases[i]}")).Counts()
        );

    [Fact]
    public void ALabelCanMarkARate() =>
        Assert.Equal(
            Measure.Rate,
            Make.Read(Table("date,target,value", i => $"{Day(i)},ARI incidence,{Cases[i]}.5")).Feeds[0].Measure
        );

    [Fact]
    public void EachLocationHasItsOwnRhythm()
    {
        CaseTable table = Make.Read(
            Table("date,location,new_cases", i => $"{Day(i)},A,{Cases[i]}\n{Day(7 * i)},B,{Cases[i]}")
        );
        Assert.Equal([CountKind.Daily, CountKind.Weekly], table.Feeds.Select(feed => feed.Latest.Kind));
    }

    [Fact]
    public void AnOddDateGoesToItsFreeWeek()
    {
        CaseTable odd = Make.Read(Table("date,new_cases", i => $"{Day(i == 3 ? 17 : 7 * i)},{Cases[i]}"));
        Assert.Equal(Make.Read(Table("date,new_cases", i => $"{Day(7 * i)},{Cases[i]}")).Counts(), odd.Counts());
    }

    [Fact]
    public void WeeklyTotalsGiveWeeklyCounts()
    {
        CaseTable table = Make.Read(Table("date,cumulative", i => $"{Day(7 * i)},{Cases[..(i + 1)].Sum()}"));
        Assert.Equal(CountKind.Weekly, table.Feeds[0].Latest.Kind);
        Assert.Equal(Cases, table.Counts().Where(double.IsFinite));
    }

    [Theory]
    [InlineData(2, 1, 0)]
    [InlineData(2, 100, double.NaN)]
    [InlineData(14, 1, double.NaN)]
    public void OnlyDaysBetweenSmallCountsAreZeros(int step, int size, double absent) =>
        Assert.Equal(absent, Make.Read(Table("date,new_cases", i => $"{Day(step * i)},{size + (i % 2)}")).Counts()[^2]);

    [Fact]
    public void AWeek53OutweighsTheHeader() =>
        Assert.Equal(
            new DateOnly(2016, 1, 10),
            Make.Read("epi_year,epi_week,new_cases\n2015,52,4\n2015,53,9\n2016,1,2\n").Feeds[0].Latest.End
        );

    [Theory]
    [InlineData(
        "date,as_of_date,new_cases\n2021-01-02,2021-01-03,10\n2021-01-02,2021-01-04,13\n2021-01-03,2021-01-04,7"
    )]
    [InlineData("issue,date,new_cases\n2021-01-03,2021-01-02,10\n2021-01-04,2021-01-02,13\n2021-01-04,2021-01-03,7")]
    [InlineData(
        "date,report_date,new_cases\n2021-01-02,2021-01-03,10\n2021-01-02,2021-01-04,3\n2021-01-03,2021-01-04,7"
    )]
    [InlineData("date,d0,d1,d2\n2021-01-02,10,3,\n2021-01-03,7,,")]
    [InlineData("date,sex,value_0d,value_1d,value_2d\n2021-01-02,f,6,3,0\n2021-01-02,m,4,,\n2021-01-03,m,7,,")]
    public void TrianglesAndVintagesKeepWhatWasKnownWhen(string text)
    {
        CaseFeed feed = Make.Read(text).Feeds[0];
        Assert.Equal([13, 7], feed.Latest.Counts.ToArray());
        Assert.Equal([10], feed.AsOf(Saturday.AddDays(1)).Counts.ToArray());
    }

    [Fact]
    public void AReportDateAloneDatesTheCounts() =>
        Assert.Equal(Cases, Make.Read(Table("report_date,cases", i => $"{Day(i)},{Cases[i]}")).Counts());

    [Theory]
    [InlineData("date,cases,deaths\n#date,#affected,#affected+killed", "")]
    [InlineData("date,cases,deaths\nday,persons,persons", "")]
    [InlineData("date,cases,deaths", "Yhteensä kaikki,229,8")]
    [InlineData("date,cases,deaths", "I alt,229,8\nAntal personer,220,8")]
    public void SecondHeadersAndClosingTotalsAreNotData(string header, string closing) =>
        Assert.Equal(Cases, Make.Read(Table(header, i => $"{Day(i)},{Cases[i]},1") + closing).Counts());

    [Fact]
    public void ATablesOwnPopulationsAreKept()
    {
        string text = Table("date,location,sex,population,cases", i =>
            $"{Day(i)},A,f,600,{Cases[i]}\n{Day(i)},A,m,400,{i % 3}"
        );
        Assert.Equal(1000, Make.Read(text).Populations["A"]);
    }

    [Fact]
    public void AdviceOnRollingSumsGivesTheWeeks()
    {
        string text = Table("date,cases_7_days", i => $"{Day(i)},{Cases[i]}");
        Assert.Equal([12, 33], ReadAsAdvised(text).Counts().Where(double.IsFinite));
    }

    [Fact]
    public void AdviceOnSharesKeepsOnePart()
    {
        string text = Table("date,sex,percent", i => $"{Day(i)},f,{Cases[i]}\n{Day(i)},m,{i % 3}");
        Assert.Equal(Cases, ReadAsAdvised(text).Counts());
    }

    [Fact]
    public void AdviceOnColumnsNamesNoCode()
    {
        string text = Table("date,postcode,admissions,deaths", i => $"{Day(i)},2071,{Cases[i]},1");
        Assert.Equal(Cases, ReadAsAdvised(text).Counts());
    }

    [Fact]
    public void AdviceOnColumnsNamesTheFullest()
    {
        string text = Table("date,cases,pcr", i => $"{Day(i)},{(i < 2 ? "5" : "")},{Cases[i]}");
        Assert.Equal(Cases, ReadAsAdvised(text).Counts());
    }

    [Fact]
    public void AdviceOnDatesNamesTheFinest()
    {
        string text = Table("checked,onset,cases", i => $"{Day(20 + (i % 2))},{Day(i)},{Cases[i]}");
        Assert.Equal(Cases, ReadAsAdvised(text).Counts());
    }

    /// <summary>Expects a refusal, and gives the first flag that it suggests.</summary>
    private static CaseTable ReadAsAdvised(string text)
    {
        string message = Assert.Throws<InputException>(() => Make.Read(text)).Message;
        string[] advice = message[message.IndexOf(" --", StringComparison.Ordinal)..]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string value = advice[1].Trim('\'', '.');
        ReadOptions options = advice[0] switch
        {
            "--counts" => new ReadOptions { Counts = Enum.Parse<CountKind>(value, ignoreCase: true) },
            "--count-column" => new ReadOptions { CountColumn = value },
            "--date-column" => new ReadOptions { DateColumn = value },
            "--where" => new ReadOptions { Where = [new(value.Split('=')[0], value.Split('=')[1])] },
            _ => throw new InvalidOperationException(message),
        };
        return Make.Read(text, options);
    }

    private static string Day(int day) => Saturday.AddDays(day).Iso();

    private static string Table(string header, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, Cases.Length).Select(row).Prepend(header)) + "\n";
}
