using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Cli.Commands;

internal sealed class TrainCommand : Job
{
    private readonly Argument<string[]> files;
    private readonly Option<Network?> model;
    private readonly Option<string?> output;
    private readonly LearningFlags learning;
    private readonly InputFlags input;

    public TrainCommand()
        : base("train", "Train an LSTM on one location or many, and save it.", "cases.csv --model hybrid --out my.model")
    {
        files = this.Positional<string[]>("FILE", "Tables of case counts.");
        model = this.Choice<Network>("--model", "With the mechanism (default), or on counts alone.");
        output = this.Text("--out", "PATH", "The model file. Its training curve goes to PATH.curve.csv and PATH.report.html.", required: true);
        learning = new LearningFlags(this);
        input = new InputFlags(this);
    }

    private enum Network
    {
        Hybrid,
        Counts,
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        CaseTable[] tables = [.. parsed.GetRequiredValue(files).Select(file => CaseReader.Read(file, input.Read(parsed), terminal))];
        NetworkRecipe recipe = learning.Catalogue(parsed, terminal).Recipe(parsed.GetValue(model) == Network.Counts ? "counts" : "hybrid");
        var run = TrainingRun.Of(new NetworkModel(recipe, terminal), tables, learning.Seed(parsed));
        string path = parsed.GetRequiredValue(output)!;
        run.Write(path);
        terminal.Print($"Wrote {path}: {recipe.Name}, trained on {run.Network.Description.Examples:N0} windows to {run.Network.Description.TrainedUntil.Iso()}.");
        return ExitCode.Done;
    }
}
