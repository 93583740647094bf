using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli.Commands;

internal sealed class CompareCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<string?> output;
    private readonly Option<string?> label;
    private readonly Option<string?> models;
    private readonly Option<string?> truth;
    private readonly Option<string?> relativeTo;
    private readonly Option<Recipe?> recipe;
    private readonly Option<bool> allowLookAhead;
    private readonly Option<string?> population;
    private readonly Option<Shard?> shard;
    private readonly BacktestFlags backtest;
    private readonly LearningFlags learning;
    private readonly SignalFlags signals;
    private readonly CalendarFlag calendar;
    private readonly InputFlags input;
    private readonly StructureFlags structure;

    public CompareCommand()
        : base(
            "compare",
            "Backtest models from past dates and score them. An interrupted run resumes.",
            "cases.csv --origins 2021-06-15..2021-08-15 --models pretrained,seasonal,flat --out out/compare"
        )
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        label = this.Text("--label", "WORD", "What the report calls the numbers. Default: from the file.");
        output = this.Text(
            "--out",
            "DIR",
            "Where to write forecasts/, scores.csv, run.json and report.html.",
            required: true
        );
        signals = new SignalFlags(this);
        calendar = new CalendarFlag(this);
        models = this.Text(
            "--models",
            "M,M…",
            "Model names or files. Default: hybrid,counts,nonlocal,flat, or for months pretrained,seasonal,flat."
        );
        truth = this.Text(
            "--truth",
            "FILE",
            "What happened, read with --from alone of the input flags. Default: FILE as last revised."
        );
        relativeTo = this.Text(
            "--relative-to",
            "NAME|FILE",
            "The model, or table of forecasts, that ratios are taken to. Default: the last model."
        );
        recipe = this.Choice<Recipe>("--recipe", "With paper, hybrid and counts follow the Taiwan paper's own method.");
        allowLookAhead = this.Switch(
            "--allow-look-ahead",
            "Run a model that was trained past an origin. The results then say so."
        );
        population = this.Population();
        shard = this.Shard();
        (backtest, learning, input) = (new(this), new(this), new(this));
        structure = new StructureFlags(this);
    }

    private enum Recipe
    {
        Default,
        Paper,
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string folder = OutputFolder.Check(parsed.GetRequiredValue(output)!);
        CaseInput cases = parsed.GetRequiredValue(file);
        CompareOptions options = backtest.Read(parsed);
        options = options with
        {
            Models = parsed.GetValue(models)?.Split(',', StringSplitOptions.TrimEntries) ?? options.Models,
            RelativeTo = parsed.GetValue(relativeTo),
            Truth = parsed.GetValue(truth) is string path ? (CaseInput)path : null,
            Seed = learning.Seed(parsed),
            Label = parsed.GetValue(label),
            PaperRecipe = parsed.GetValue(recipe) == Recipe.Paper,
            AllowLookAhead = parsed.GetValue(allowLookAhead),
            CheckpointFolder = folder,
            PopulationFile = parsed.GetValue(population),
            Learning = learning.Read(parsed),
            Signals = signals.Read(parsed),
            CalendarFile = calendar.Read(parsed),
            Reading = structure.AddTo(input.Read(parsed), parsed),
            Invocation = new Invocation(GivenFlags(parsed), parsed.GetValue(shard)),
        };
        if (options.Invocation.Shard is not null)
        {
            new ComparisonJob(cases, options, terminal.Log).RunShard(folder);
            return ExitCode.Done;
        }

        ComparisonResult result = CaseForecasts.Compare(cases, options, terminal);

        // The chart library is loaded next, and can have the memory that the backtest is done with.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        result.Save(folder);
        return Show(result.Comparison, folder, terminal);
    }

    internal static int Show(Comparison comparison, string folder, Terminal terminal)
    {
        comparison.Plan.Caveats.ToList().ForEach(terminal.Print);
        terminal.Print(ComparisonReport.Verdict(comparison));
        terminal.Print(ComparisonReport.Summary(comparison));
        terminal.Note($"Wrote {Path.Combine(folder, "report.html")}.");
        return ExitCode.Done;
    }
}
