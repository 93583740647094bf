namespace FudanCcdc.Cli.Tests.Commands;

/// <summary>Six steady regions, the first of which is two reports late.</summary>
public sealed class LatePartTests : IDisposable
{
    private const int Reports = 80;
    private const int Regions = 6;
    private const int Late = 2;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The total is a margin of --by, or a row that is up to date.</summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(7, false)]
    [InlineData(7, true)]
    public void EachRunningTotalRisesByItsOwnDays(int daysApart, bool hasTotalRow)
    {
        string table = Table(daysApart, hasTotalRow);
        string[] keys = hasTotalRow ? [] : ["--by", "region"];

        Tool run = Tool.RunArguments([
            "forecast",
            table,
            "--target",
            "daily",
            "--track-record",
            "0",
            "--out",
            scratch["out"],
            .. keys,
        ]);

        Assert.True(run.Code == 0, run.Errors);
        Dictionary<string, string>[] totals = Array.FindAll(Tool.RowsOf(scratch["out/forecast.csv"]), row =>
            (row["target"], row["horizon"], row["output_type_id"]) == ("cum case", "1", "0.5")
        );
        Assert.Equal(Regions + 1, totals.Length);
        Assert.All(totals, row =>
        {
            bool isSum = row["location"] is "all" or "Total";
            double daily = (isSum ? Regions : 1) * 100.0;
            Assert.Equal(
                daily * ((Reports * daysApart) + 1),
                Tool.Number(row["value"]),
                0.3 * daily * (isSum ? 1 : Late * daysApart)
            );
        });
    }

    [Fact]
    public void AFoundTotalBendsUnderItsPopulation()
    {
        const double People = 5000;
        string table = Table(daysApart: 7, hasTotalRow: true);
        string people = scratch.Write("people.csv", $"location,population\nTotal,{People}");
        Tool.Succeeds($"forecast {table} --track-record 0 --out {scratch["free"]}");

        Tool.Succeeds($"forecast {table} --track-record 0 --population {people} --out {scratch["bound"]}");

        Assert.All(Totals("free").Zip(Totals("bound")), pair =>
            Assert.Equal(People - (People * People / (4 * pair.First)), pair.Second, 1.0)
        );

        IEnumerable<double> Totals(string run) =>
            Tool.RowsOf(scratch[run + "/forecast.csv"])
                .Where(row => row["location"] == "Total")
                .Select(row => Tool.Number(row["value"]));
    }

    /// <summary>Each region has 100 cases a day, give or take a wobble that cancels.</summary>
    private string Table(int daysApart, bool hasTotalRow)
    {
        List<string> rows = ["date,region,new_cases"];
        for (int back = 0; back < Reports; back++)
        {
            string date = $"{new DateOnly(2025, 6, 28).AddDays(-daysApart * back):O}";
            int[] counts =
            [
                .. Enumerable.Range(0, Regions).Select(region => (100 * daysApart) + ((back + region) % 5) - 2),
            ];
            rows.AddRange(counts.Select((count, region) => $"{date},R{region},{count}").Skip(back < Late ? 1 : 0));
            if (hasTotalRow)
            {
                rows.Add($"{date},Total,{counts.Sum()}");
            }
        }

        return scratch.Write("cases.csv", string.Join('\n', rows));
    }
}
