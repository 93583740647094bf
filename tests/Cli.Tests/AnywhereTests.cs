using PuppeteerSharp;

namespace FudanCcdc.Cli.Tests;

/// <summary>The standalone program on machines that lack something.</summary>
public sealed class AnywhereTests : IDisposable
{
    private const string Emulator = "/usr/bin/qemu-x86_64";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [StandaloneFact]
    public void WithoutItsChartLibraryItForecastsAndSaysWhatIsLeftOut()
    {
        File.Copy(Standalone.Program!, scratch["alone"]);

        Tool run = Standalone.Run(Forecast("bare"), scratch["alone"]);

        AssertSameForecast(run);
        Assert.Contains("warning: the page's charts were left out", run.Errors);
        Assert.Contains("is left out, since the chart library", File.ReadAllText(scratch["bare/report.html"]));
    }

    [StandaloneFact("/usr/bin/chromium")]
    public async Task WithoutItsChartLibraryThePageStillListsItsLocations()
    {
        File.Copy(Standalone.Program!, scratch["alone"]);
        string flu = Paths.InRepository("examples/synthetic-flu.csv");
        Standalone.Run(
            Tool.Split($"forecast {flu} --reference-date 2024-12-04 --model flat --out {scratch["bare"]}"),
            scratch["alone"]
        );

        await using IBrowser browser = await Browser.Launch(scratch);
        IPage page = await browser.NewPageAsync();
        await page.GoToAsync(new Uri(scratch["bare/report.html"]).AbsoluteUri);

        Assert.Contains(
            "Islands",
            await page.EvaluateExpressionAsync<string>("document.getElementById('locations').innerText")
        );
    }

    [StandaloneFact(Emulator)]
    public void OnTheOldestProcessorItForecastsAndSaysThatItIsSlower()
    {
        Tool run = Standalone.Run(["-cpu", "qemu64", Standalone.Program!, .. Forecast("bare")], Emulator);

        AssertSameForecast(run);
        Assert.Contains("This processor has no AVX2", run.Errors);
    }

    [StandaloneFact]
    public void WithoutOpenSslItHashesAlikeAndRefusesOnlyHttps()
    {
        // An empty file that is found first fails to load, as a missing one does.
        scratch.Write("libssl.so.3", "");
        scratch.Write("libssl.so.1.1", "");
        string[] bare = ["LD_LIBRARY_PATH=" + scratch.Folder, Standalone.Program!];

        AssertSameForecast(Standalone.Run([.. bare, .. Forecast("bare")], "/usr/bin/env"));
        Tool download = Standalone.Run([.. bare, "data", "https://127.0.0.1:1/cases.csv"], "/usr/bin/env");

        Assert.Equal(File.ReadAllText(scratch["usual/run.json"]), File.ReadAllText(scratch["bare/run.json"]));
        Assert.Contains("https needs OpenSSL", download.Errors);
    }

    [StandaloneFact("/dev/full")]
    public void MessagesThatCannotBeWrittenFailTheRun() =>
        Assert.Equal(
            1,
            Standalone.Run(["-c", "\"$0\" data \"$1\" 2>/dev/full", Standalone.Program!, Paths.Sars], "/bin/sh").Code
        );

    [Fact]
    public void AnOfferedFlagComesBeforeTheEndOfFlags() =>
        Assert.Equal(
            "Try: fudan-ccdc data --weeks iso -- a.csv",
            CuredCommand.Of(["data", "--", "a.csv"], "a.csv", [new("--weeks", "iso")])
        );

    [Theory]
    [InlineData(@"C:\data\cases.csv", true, @"C:\data\cases.csv")]
    [InlineData("a,b", true, "'a,b'")]
    [InlineData("l'Aquila’s $x", true, "'l''Aquila’’s $x'")]
    [InlineData("l'Aquila $x", false, @"'l'\''Aquila $x'")]
    public void AnOfferedCommandIsQuotedForItsShell(string word, bool isForWindows, string expected) =>
        Assert.Equal(expected, CuredCommand.Quoted(word, isForWindows));

    private string[] Forecast(string folder) =>
        Tool.Split($"forecast {Paths.Sars} --reference-date 2003-04-10 --track-record 0 --out {scratch[folder]}");

    private void AssertSameForecast(Tool run)
    {
        Assert.True(run.Code == 0, run.Errors);
        Assert.DoesNotContain("left out", Standalone.Run(Forecast("usual")).Errors);
        Assert.Equal(Values("usual").Length, Values("bare").Length);
        Assert.All(Values("usual").Zip(Values("bare")), pair =>
            Assert.Equal(pair.First, pair.Second, 0.02 + (1e-3 * pair.First))
        );

        double[] Values(string folder) =>
            Array.ConvertAll(Tool.RowsOf(scratch[folder + "/forecast.csv"]), row => Tool.Number(row["value"]));
    }
}
