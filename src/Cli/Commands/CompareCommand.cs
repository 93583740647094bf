using System.CommandLine;
using System.Text.Json.Nodes;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Cli.Commands;

internal sealed class CompareCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<string?> output;
    private readonly Option<string?> models;
    private readonly Option<Recipe?> recipe;
    private readonly BacktestFlags backtest;
    private readonly LearningFlags learning;
    private readonly InputFlags input;

    public CompareCommand()
        : base("compare", "Backtest models from past dates and score them.", "cases.csv --origins 2021-06-15..2021-08-15 --models hybrid,counts,flat --out out/compare")
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        output = this.Text("--out", "DIR", "Where to write forecasts/, scores.csv, run.json and report.html.", required: true);
        models = this.Text("--models", "M,M…", "Model names or files. Default: hybrid,counts,nonlocal,flat.");
        recipe = this.Choice<Recipe>("--recipe", "With paper, hybrid and counts follow the Taiwan paper's own method.");
        backtest = new BacktestFlags(this);
        learning = new LearningFlags(this);
        input = new InputFlags(this);
    }

    private enum Recipe
    {
        Default,
        Paper,
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        CaseTable data = CaseReader.Read(parsed.GetRequiredValue(file), input.Read(parsed), terminal);
        Backtest test = backtest.Read(parsed, data, learning.Seed(parsed));
        ModelCatalogue catalogue = learning.Catalogue(parsed, terminal) with { PaperRecipe = parsed.GetValue(recipe) == Recipe.Paper ? test.Horizon : null };
        IModel[] chosen = [.. (parsed.GetValue(models) ?? "hybrid,counts,nonlocal,flat").Split(',', StringSplitOptions.TrimEntries).Distinct().Select(catalogue.Find)];
        Comparison comparison = Comparison.Of(test, [.. chosen.Select(model => test.Run(model, terminal))], new Truth(data.Feeds), null) with { Nonlocal = catalogue.Nonlocal };
        var folder = new OutputFolder(parsed.GetRequiredValue(output)!);
        comparison.Write(folder, RunRecord.Begin(Name, data, new JsonObject { ["seed"] = test.FirstSeed, ["flags"] = GivenFlags(parsed) }));
        terminal.Print(ComparisonReport.Verdict(comparison));
        terminal.Print(ComparisonReport.Summary(comparison));
        terminal.Note($"Wrote {folder.PathOf("report.html")}.");
        return ExitCode.Done;
    }
}
