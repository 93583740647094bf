using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

public class ContainerTests
{
    private const string Csv = "date,new_cases\n2021-03-12,1200\n2021-03-13,30\n2021-03-14,500";

    private static readonly string[][] Rows = [.. Csv.Split('\n').Select(line => line.Split(','))];

    [Fact]
    public void ReadsParquet() => AssertUsual(Make.Read(Containers.Parquet(Rows)));

    [Fact]
    public async Task RefusesAParquetFileOfTooManyRows() =>
        Assert.Contains("more than 10,000,000 rows", Refusal(await Containers.ParquetOfZeros(Limits.ParquetRows + 1)));

    [Fact]
    public void ReadsTheOneTableOfAZip() =>
        AssertUsual(Make.Read(Containers.Zip(("notes.txt", "Cases"), ("a/b.csv", Csv), ("__MACOSX/a/._b.csv", "x"))));

    [Fact]
    public void RefusesAZipOfTwoTables() =>
        Assert.Contains("'a.csv', 'b.csv'", Refusal(Containers.Zip(("a.csv", Csv), ("b.csv", Csv))));

    [Theory]
    [InlineData(2_000_000_000, "once unpacked")]
    [InlineData(30, "damaged")]
    public void RefusesAZipThatStatesAHugeOrFalseSize(int size, string complaint)
    {
        const int SizeInDirectoryEntry = 24;
        byte[] zip = Containers.Zip(("a.csv", Csv));
        BitConverter.GetBytes(size).CopyTo(zip, zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + SizeInDirectoryEntry);
        Assert.Contains(complaint, Refusal(zip));
    }

    [Theory]
    [InlineData("1", true)]
    [InlineData("true", true)]
    [InlineData("true", false)]
    [InlineData("false", true)]
    public void AWorkbookKeepsItsDatesInEitherCalendar(string date1904, bool styleDates) =>
        AssertUsual(Make.Read(Containers.Workbook(Rows, date1904, styleDates)));

    private static string Refusal(byte[] file) => Assert.Throws<InputException>(() => Make.Read(file)).Message;

    private static void AssertUsual(CaseTable table)
    {
        Assert.Equal([1200, 30, 500], table.Counts());
        Assert.Equal(new DateOnly(2021, 3, 12), table.Feeds[0].Latest.Start);
    }
}
