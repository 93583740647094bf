using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli.Commands;

internal sealed class TrainCommand : Job
{
    /// <summary>A year, in minutes.</summary>
    private const double LongestBudget = 525_600;

    private readonly Argument<string[]> files;
    private readonly Option<NetworkName?> model;
    private readonly Option<string?> output;
    private readonly Option<string?> init;
    private readonly Option<double?> budget;
    private readonly LearningFlags learning;
    private readonly SignalFlags signals;
    private readonly CalendarFlag calendar;
    private readonly InputFlags input;

    public TrainCommand()
        : base(
            "train",
            "Train an LSTM on one location or many, and save it.",
            "cases.csv --model hybrid --out my.model"
        )
    {
        files = this.Positional<string[]>("FILE", "One or more of these. " + InputFlags.FileHelp);
        model = this.Choice<NetworkName>(
            "--model",
            "With the mechanism (default), with all but that, or on counts alone."
        );
        output = this.Text(
            "--out",
            "PATH",
            "The model file. Its training curve goes to PATH.curve.csv and PATH.report.html.",
            required: true
        );
        init = this.Text(
            "--init",
            "pretrained|PATH",
            "Fine-tune this model, with its own settings, rather than start afresh."
        );
        budget = this.Number("--budget", "MINUTES", "End in this time, with fewer batches if need be.");
        signals = new SignalFlags(this);
        calendar = new CalendarFlag(this);
        learning = new LearningFlags(this);
        input = new InputFlags(this);
    }

    private enum NetworkName
    {
        Hybrid,
        Control,
        Counts,
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(output)!;
        if (Path.GetFileName(path) == "" || Directory.Exists(path))
        {
            throw Flags.Refusal(output.Name, path, "the path of the model file");
        }

        double? minutes = parsed.GetValue(budget);
        if (minutes is <= 0 or > LongestBudget)
        {
            throw Flags.Refusal(budget.Name, $"{minutes}", "a number of minutes above 0, up to a year");
        }

        OutputFolder.Check(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var options = new TrainOptions
        {
            Model = parsed.GetValue(model)?.ToString().ToLowerInvariant(),
            Init = parsed.GetValue(init),
            Budget = minutes is null ? null : TimeSpan.FromMinutes(minutes.Value),
            CheckpointFile = path + ".checkpoint",
            Seed = learning.Seed(parsed),
            Learning = learning.Read(parsed),
            Signals = signals.Read(parsed),
            CalendarFile = calendar.Read(parsed),
            Reading = input.Read(parsed),
        };
        TrainingResult result = CaseForecasts.Train([.. parsed.GetRequiredValue(files)], options, terminal);
        result.Save(path);
        File.Delete(options.CheckpointFile);
        WholeFile.RemoveDrafts(options.CheckpointFile);

        Network trained = result.Run.Network;
        terminal.Print(
            $"Wrote {path}: {trained.RecipeName}, "
                + $"trained on {trained.Examples:N0} windows to {result.TrainedUntil.Iso()}."
        );
        return ExitCode.Done;
    }
}
