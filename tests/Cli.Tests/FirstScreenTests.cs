using System.Globalization;
using System.Text.RegularExpressions;
using PuppeteerSharp;
using PuppeteerSharp.Media;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace FudanCcdc.Cli.Tests;

/// <summary>The report's first screen as a browser shows it, against the CSV files and the terminal.</summary>
public sealed partial class FirstScreenTests : IDisposable
{
    private const int Parts = 52;
    private const string Jumper = "P3";
    private const string Riser = "P5";

    private static readonly DateOnly LastWeek = new(2026, 1, 31);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [BrowserFact]
    public async Task TheTotalsFiguresAreThoseOfTheFilesAndOfTheTerminal()
    {
        Tool run = Tool.Succeeds(
            $"forecast {Table(withTotal: true)} --threshold 9000 --reference-date 2026-02-04 --track-record 0 --out {scratch.Folder}"
        );
        await using IBrowser browser = await Browser.Launch(scratch);
        IPage page = await Open(browser, width: 1280, height: 800);

        Assert.StartsWith("Nation, the total: ", await Text(page, ".lead"));
        string[][] tiles = await Tiles(page);
        AssertTiles(tiles, folder: "", "Nation");
        double chance = Tool.Number(RowsOf("thresholds.csv", "Nation").Last()["chance_by_period"]);
        Assert.InRange(chance, 0.02, 0.98);
        Assert.Equal(["Above 9,000", $"{100 * chance:F0} %"], tiles[4][..2]);
        Assert.All(tiles, tile => Assert.Contains($"{tile[0]}: {tile[1]}. {tile[2]}", run.Output));

        Assert.Contains($"{Riser}: {Trend(RowsOf("status.csv", Riser).Single())} ", await Text(page, ".watch ul"));
        Assert.StartsWith($"{Jumper}: jump: from 12 to 95", await Text(page, ".watch > div:last-child li"));
        Assert.StartsWith("jump", RowsOf("status.csv", Jumper).Single()["flags"]);
        Assert.Equal("+692 %", Trend(RowsOf("status.csv", Jumper).Single()));
        Assert.InRange(await Bottom(page, ".briefing"), 0, 800);

        // The terminal has the table's first rows, without the chance of a rise.
        string[][] rows = await page.EvaluateExpressionAsync<string[][]>(
            "[...document.querySelectorAll('tbody tr')].slice(0, 20).map(row => [...row.cells].map(cell => cell.textContent))"
        );
        string[][] printed = [.. run.Output.Split('\n')[1..21].Select(line => Gap().Split(line))];
        Assert.Equal(
            printed.Select(cells => $"{cells[0]}|{cells[1]}|{cells[2]} ({cells[3]})|{cells[4]}"),
            rows.Select(cells => $"{cells[0]}|{cells[1]}|{cells[2]}|{cells[4]}")
        );
        Assert.Equal(2, await PrintedPages(page));
    }

    [BrowserFact]
    public async Task WithoutATotalItShowsTheSumAndFitsAPhone()
    {
        Tool.Succeeds(
            $"forecast {Table(withTotal: false)} --reference-date 2026-02-04 --track-record 0 --out {scratch.Folder}"
        );
        await using IBrowser browser = await Browser.Launch(scratch);
        IPage page = await Open(browser, width: 375, height: 700);

        string name = $"Sum of {Parts} locations";
        Assert.StartsWith(name, await Text(page, ".lead"));
        AssertTiles(await Tiles(page), folder: "sum/", name);
        Assert.Equal(
            Tool.RowsOf(scratch["status.csv"]).Sum(row => Tool.Number(row["latest_reported"])),
            Tool.Number(RowsOf("sum/status.csv", name).Single()["latest_reported"]),
            tolerance: 0.1
        );
        Assert.InRange(await Bottom(page, ".tiles"), 0, 700);
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [BrowserFact]
    public async Task AnOutbreakShowsItsOwnFiguresAndPrintsOnTwoPages()
    {
        Tool.Succeeds($"forecast {Paths.Sars} --reference-date 2003-04-10 --out {scratch.Folder}");
        await using IBrowser browser = await Browser.Launch(scratch);
        IPage page = await Open(browser, width: 1280, height: 800);

        string[][] tiles = await Tiles(page);
        Assert.Equal(Whole(Tool.RowsOf(scratch["status.csv"])[0]["latest_week"]), tiles[0][1]);
        Assert.Equal(Tool.Number(Tool.RowsOf(scratch["rt.csv"])[^1]["median"]), Tool.Number(tiles[2][1]), 0.005);
        Assert.Equal(Whole(Tool.RowsOf(scratch["outbreak.csv"])[0]["to_come_median"]), tiles[4][1]);
        Assert.Equal("Chance that it is over", tiles[5][0]);
        Assert.Equal(2, await PrintedPages(page));
    }

    private static string Whole(string cell) =>
        Math.Round(Tool.Number(cell)).ToString("N0", CultureInfo.InvariantCulture);

    private static string Trend(Row status) =>
        FormattableString.Invariant($"{100 * (Math.Exp(7 * Tool.Number(status["growth_rate"])) - 1):+0;-0;0} %");

    private static Task<string> Text(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    private static Task<double> Bottom(IPage page, string selector) =>
        page.EvaluateFunctionAsync<double>(
            "selector => document.querySelector(selector).getBoundingClientRect().bottom",
            selector
        );

    private static Task<string[][]> Tiles(IPage page) =>
        page.EvaluateExpressionAsync<string[][]>(
            "[...document.querySelectorAll('.tiles > div')].map(tile => [...tile.children].map(part => part.textContent))"
        );

    /// <summary>On the shorter of the two usual sheets.</summary>
    private static async Task<int> PrintedPages(IPage page)
    {
        byte[] pdf = await page.PdfDataAsync(new PdfOptions { Format = PaperFormat.Letter });
        return PdfPage().Count(System.Text.Encoding.Latin1.GetString(pdf));
    }

    [GeneratedRegex(" {2,}")]
    private static partial Regex Gap();

    [GeneratedRegex(@"/Type /Page\b")]
    private static partial Regex PdfPage();

    private void AssertTiles(string[][] tiles, string folder, string location)
    {
        Row status = RowsOf(folder + "status.csv", location).Single();
        Assert.Equal(Whole(status["latest_week"]), tiles[0][1]);
        Assert.Contains($"{status["last_date"]}, {Trend(status)} on", tiles[0][2]);

        Dictionary<string, string> next = RowsOf(folder + "forecast.csv", location)
            .Where(row => row["horizon"] == "1")
            .ToDictionary(row => row["output_type_id"], row => Whole(row["value"]));
        Assert.Equal(next["0.5"], tiles[1][1]);
        Assert.Contains($"{next["0.025"]} – {next["0.975"]}", tiles[1][2]);

        Row intensity = RowsOf(folder + "intensity.csv", location).Single();
        Assert.Equal(("low", "low"), (intensity["level"], tiles[2][1]));
        Assert.Contains(
            $"from {Whole(intensity["epidemic_threshold"])} to {Whole(intensity["medium_from"])}, by the peaks of {intensity["seasons"]} earlier",
            tiles[2][2]
        );

        Row peak = RowsOf(folder + "peak.csv", location).Single();
        Assert.Equal($"{Whole(peak["height_median"])}, {intensity["peak_level"]}", tiles[3][1]);
        Assert.Contains($"{peak["date_median"]} (95 %: {peak["date_low_95"]} to {peak["date_high_95"]})", tiles[3][2]);
        Assert.Contains($"{Whole(peak["height_low_95"])} – {Whole(peak["height_high_95"])}", tiles[3][2]);
    }

    private IEnumerable<Row> RowsOf(string file, string location) =>
        Tool.RowsOf(scratch[file]).Where(row => row["location"] == location);

    private async Task<IPage> Open(IBrowser browser, int width, int height)
    {
        IPage page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = height });
        await page.GoToAsync(new Uri(scratch["report.html"]).AbsoluteUri);
        return page;
    }

    /// <summary>Four years of a wave that is eight weeks short of its peak. One place jumps, and one rises fast.</summary>
    private string Table(bool withTotal)
    {
        var random = new Random(1);
        List<string> lines = ["location,date,weekly_cases"];
        for (int week = -208; week <= 0; week++)
        {
            double wave = Math.Exp(2 * (Math.Cos(2 * Math.PI * (week - 8) / 52.18) - 1));
            double total = 0;
            for (int part = 0; part < Parts; part++)
            {
                double count = ($"P{part}", week) switch
                {
                    (Jumper, -1) => 12,
                    (Jumper, 0) => 95,
                    (Riser, -1) => 50,
                    (Riser, 0) => 150,
                    _ => Synthetic.Noisy((100 + (5 * part)) * wave, random, relative: 0.03),
                };
                total += count;
                lines.Add($"P{part},{LastWeek.AddDays(7 * week):O},{count}");
            }

            lines.AddRange(withTotal ? [$"Nation,{LastWeek.AddDays(7 * week):O},{total}"] : []);
        }

        return scratch.Write("flu.csv", string.Join('\n', lines));
    }
}
