using System.Text.RegularExpressions;
using FudanCcdc.Pipeline;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Cli.Tests;

/// <summary>Runs the README's examples as they are written, in a folder that holds a copy of examples/.</summary>
[Collection(nameof(ReadmeTests))]
[CollectionDefinition(nameof(ReadmeTests), DisableParallelization = true)]
public sealed partial class ReadmeTests : IDisposable
{
    private static readonly string Readme = File.ReadAllText(Paths.InRepository("README.md"));

    private readonly Scratch scratch = new();
    private readonly string before = Environment.CurrentDirectory;

    public ReadmeTests()
    {
        foreach (string file in Directory.GetFiles(Paths.InRepository("examples"), "*", SearchOption.AllDirectories))
        {
            string copy = scratch[Path.GetRelativePath(Paths.Root, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        Environment.CurrentDirectory = scratch.Folder;
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = before;
        scratch.Dispose();
    }

    [Fact]
    public void EveryCommandRuns()
    {
        string[][] commands = [.. Command().Matches(Readme).Select(match => match.Groups[1].Value.Trim().Split(' '))];
        Assert.True(commands.Length >= 4);
        Assert.All(commands, command => Assert.Equal(0, Tool.RunArguments(command).Code));
        Assert.True(File.Exists("out/sars/report.html"));
        Assert.True(File.Exists("out/flu/report.html"));
        Assert.DoesNotContain("look-ahead", File.ReadAllText("out/flu/status.csv"));
        Assert.Equal(
            ["My-hybrid", "Toy-baseline", "Toy-seasonal"],
            Tool.RowsOf("out/scores/scores.csv").Select(row => row["model"]).Distinct().Order()
        );
    }

    [Fact]
    public void TheCSharpExampleIsThisCodeAndMatchesTheCommand()
    {
        // README begins
        DataFrame cases = CaseForecasts.Read("examples/sars-hong-kong-2003.csv");
        var options = new ForecastOptions { ReferenceDate = new DateOnly(2003, 4, 10), Horizon = 14 };
        ForecastResult result = CaseForecasts.Forecast(cases, options);
        DataFrame medians = result.Quantiles.Filter(result.Quantiles["output_type_id"].ElementwiseEquals(0.5));
        result.Save("out/from-csharp");
        // README ends

        string[] lines = File.ReadAllLines(Paths.InRepository("tests/Cli.Tests/ReadmeTests.cs"));
        Assert.Contains(
            string.Join(
                '\n',
                lines
                    .Select(line => line.Trim())
                    .SkipWhile(line => line != "// README begins")
                    .Skip(1)
                    .TakeWhile(line => line != "// README ends")
            ),
            Readme
        );
        Tool.Succeeds(
            $"forecast examples/sars-hong-kong-2003.csv --reference-date 2003-04-10 --horizon 14 --out out/from-shell"
        );
        Assert.Equal(File.ReadAllText("out/from-shell/forecast.csv"), File.ReadAllText("out/from-csharp/forecast.csv"));
        Assert.Equal(
            Tool.RowsOf("out/from-shell/forecast.csv")
                .Where(row => row["output_type_id"] == "0.5")
                .Select(row => Tool.Number(row["value"])),
            medians["value"].Cast<double>()
        );
    }

    [Theory]
    [InlineData("data")]
    [InlineData("archive")]
    [InlineData("fit")]
    [InlineData("simulate")]
    [InlineData("train")]
    [InlineData("forecast")]
    [InlineData("alerts")]
    [InlineData("submit")]
    [InlineData("validate")]
    [InlineData("compare")]
    [InlineData("score")]
    [InlineData("merge")]
    [InlineData("chap train")]
    [InlineData("chap predict")]
    public void HelpHasAnExampleAndTheManualHasEveryFlag(string command)
    {
        string help = Tool.RunArguments([.. command.Split(' '), "--help"]).Output,
            manual = File.ReadAllText(Paths.InRepository("docs/commands.md"));
        Assert.Contains($"Example: fudan-ccdc {command} ", help);
        Assert.All(Flag().Matches(help), flag => Assert.Contains(flag.Value, manual));
    }

    [GeneratedRegex(@"^(?:dotnet run --project src/Cli --|fudan-ccdc) ([^#\n]+)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();
}
