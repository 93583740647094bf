using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Cli.Commands;

internal sealed class FitCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<string?> output;
    private readonly Option<Objective?> objective;
    private readonly IncubationFlags incubation;
    private readonly InputFlags input;

    public FitCommand()
        : base("fit", "Fit a mechanistic model.", "cases.csv --model nonlocal --out out/fit")
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        this.Choice<Mechanism>("--model", "The model. Default: nonlocal.");
        output = this.Text("--out", "DIR", "Where to write fit.csv, fit.json and report.html.", required: true);
        objective = this.Choice<Objective>("--objective", "Daily counts weighed by their noise (default), or the paper's ℓ² distance of cumulative counts.");
        incubation = new IncubationFlags(this);
        input = new InputFlags(this);
    }

    private enum Mechanism
    {
        Nonlocal,
    }

    private enum Objective
    {
        Counts,
        L2,
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        CaseTable data = CaseReader.Read(parsed.GetRequiredValue(file), input.Read(parsed), terminal);
        NonlocalFitOptions options = incubation.Read(parsed) with { Objective = parsed.GetValue(objective) == Objective.L2 ? NonlocalObjective.Cumulative : NonlocalObjective.Counts };
        FitRun run = FitRun.Of(data, series => new NonlocalResult(series, options), terminal);
        run.Write(new OutputFolder(parsed.GetRequiredValue(output)!));
        run.Failures.ToList().ForEach(terminal.Warn);
        run.Results.ToList().ForEach(result => terminal.Print($"{result.Data.Location}: {result.Summary}"));
        return run.Failures.Count > 0 ? ExitCode.SomeLocationsFailed : ExitCode.Done;
    }
}
