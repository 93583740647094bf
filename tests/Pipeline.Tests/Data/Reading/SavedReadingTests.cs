using CsCheck;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

public sealed class SavedReadingTests : IDisposable
{
    private const string Header = "week_ending,region,age,unit,cases";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ASavedReadingGivesWhatItsGuessGave() =>
        Gen.Int[0, 9999]
            .ForAll(150, seed =>
            {
                var table = new AgencyTable(seed);
                if (table.Judge() is Verdict.Right or Verdict.Warned)
                {
                    CaseTable guessed = table.Read(new ReadOptions());
                    Assert.Equal(Numbers(guessed), Numbers(table.Read(Reopened(guessed))));
                }
            });

    [SharedFact]
    public void SoItDoesForPublishedFiles()
    {
        string[] files =
        [
            .. Directory.GetFiles(Paths.Shared("data/more-files")),
            .. Directory.GetFiles(Paths.Shared("data/files")),
            Paths.Jhu,
        ];
        int read = 0;
        foreach (string file in files.Where(file => Path.GetExtension(file) is not (".json" or ".md")))
        {
            CaseTable guessed;
            try
            {
                guessed = CaseReader.Read(file, new ReadOptions(), RunLog.Silent);
            }
            catch (InputException)
            {
                continue;
            }

            Assert.Equal(Numbers(guessed), Numbers(CaseReader.Read(file, Reopened(guessed), RunLog.Silent)));
            read++;
        }

        Assert.InRange(read, 15, files.Length);
    }

    [Fact]
    public void OneWeeksReadingReadsTheNextWeeksFile() =>
        Assert.Equal(Totals(21), Make.Read(Table(21), Reopened(Make.Read(Table(20)))).Counts());

    [Fact]
    public void TheFirstFormatStillOpensWhole()
    {
        string path = Paths.InRepository("tests/Pipeline.Tests/Fixtures/format-1-reading.json");
        var reading = TableReading.Open(path);
        Assert.Equal(File.ReadAllText(path), reading.ToString());
        Assert.Equal(Totals(21), Make.Read(Table(21), new ReadOptions { Saved = reading }).Counts());
    }

    [Fact]
    public void AnEditIsFollowedAndNothingIsGuessedAgain()
    {
        string edited = new TableReading(Make.Read(Table(20)).Choices!())
            .ToString()
            .Replace("\"week_date\": \"end\"", "\"week_date\": \"start\"", StringComparison.Ordinal);
        CaseTable table = Make.Read(
            Table(20),
            new ReadOptions { Saved = TableReading.Open(scratch.Write("edited.json", edited)) }
        );
        Assert.Equal(new DateOnly(2024, 1, 12), table.Feeds[0].Latest.Start);
    }

    [Theory]
    [InlineData(",cases", ",cases_per_100k", "lacks the column 'cases' and it has gained the column 'cases_per_100k'")]
    [InlineData(",count,", ",rate,", "'unit' was 'count', and is now 'rate'")]
    [InlineData("0\n", "000\n", "are now about")]
    [InlineData("0\n", "0.5\n", "now have fractions")]
    [InlineData(",200\n", ",-999\n", "looks like a code")]
    [InlineData(",200\n", ",1.200\n", "thousands or decimals")]
    [InlineData(",18+,", ",adults,", "now has rows for '0-17', 'adults'")]
    [InlineData(",18+,", ",15+,", "now has rows for '0-17', '15+'")]
    public void AFileThatHasChangedIsRefusedWithWhatChanged(string before, string after, string because)
    {
        string changed = Table(21).Replace(before, after, StringComparison.Ordinal);
        Assert.Contains(
            because,
            Assert.Throws<InputException>(() => Make.Read(changed, Reopened(Make.Read(Table(20))))).Message
        );
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "later release")]
    [InlineData("\"measure\"", "\"mesure\"", "line ")]
    [InlineData("\"measure\": \"count\"", "\"measure\": \"heads\"", "meaning.measure")]
    [InlineData("\"age\",", "null,", "no null")]
    public void ADamagedReadingIsRefused(string before, string after, string because)
    {
        string text = new TableReading(Make.Read(Table(20)).Choices!())
            .ToString()
            .Replace(before, after, StringComparison.Ordinal);
        Assert.Contains(
            because,
            Assert.Throws<InputException>(() => TableReading.Open(scratch.Write("bad.json", text))).Message
        );
    }

    private static int Young(int week) => 100 + (week * 30 % 70);

    private static double[] Totals(int weeks) => [.. Enumerable.Range(0, weeks).Select(week => Young(week) + 200.0)];

    private static string Table(int weeks) =>
        Header
        + "\n"
        + string.Concat(
            Enumerable
                .Range(0, weeks)
                .Select(week =>
                {
                    string date = new DateOnly(2024, 1, 6).AddDays(7 * week).Iso();
                    return $"{date},North,0-17,count,{Young(week)}\n{date},North,18+,count,200\n";
                })
        );

    private static string[] Numbers(CaseTable table) =>
        [
            .. table.Feeds.Select(feed =>
                $"{feed.Location} {feed.Measure} {feed.Latest.Start} {feed.Vintages.Length}: "
                + $"{string.Join(' ', feed.Latest.Counts.ToArray())}"
            ),
        ];

    private ReadOptions Reopened(CaseTable table)
    {
        new TableReading(table.Choices!()).Save(scratch["reading.json"]);
        return new ReadOptions { Saved = TableReading.Open(scratch["reading.json"]) };
    }
}
