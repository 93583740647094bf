using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli.Commands;

internal sealed class SubmitCommand : Job
{
    private readonly Argument<string> hub;
    private readonly Option<string?> modelId;
    private readonly Option<string?> round;
    private readonly Option<string?> data;
    private readonly Option<string[]> targets;
    private readonly Option<string?> output;
    private readonly Option<string?> settings;
    private readonly Option<int?> horizonZero;
    private readonly Option<string?> population;
    private readonly Option<string?> model;
    private readonly Option<bool> parquet;
    private readonly Option<bool> noSignals;
    private readonly CalendarFlag calendar;
    private readonly LearningFlags learning;
    private readonly InputFlags input;

    public SubmitCommand()
        : base("submit", "Write one round's file for a forecast hub.", "path/to/hub --model-id Fudan-hybrid")
    {
        hub = this.Positional<string>("HUB_DIR", "A checkout of a hubverse hub.");
        modelId = this.Text("--model-id", "TEAM-MODEL", "The model's name at the hub.", required: true);
        round = this.Text("--round", "DATE", "The round's id. Default: the first that the data have not reached.");
        data = this.Text("--data", "FILE", "A table to use in place of the hub's target data.");
        targets = this.Texts("--target-name", "NAME", "Send only this target.");
        output = this.Text("--out", "DIR", "Where to write model-output/ and model-metadata/. Default: the hub.");
        settings = this.Text("--settings", "FILE", "A JSON file that defines rate changes, levels and peaks.");
        horizonZero = this.Whole(
            "--horizon-zero",
            -SubmitJob.FurthestHorizonZero,
            SubmitJob.FurthestHorizonZero,
            "Days from the round's date to the end of horizon 0. Default: as in the hub's accepted files."
        );
        population = this.Population();
        model = this.Text("--model", "NAME|PATH", "As for forecast. Default: pretrained.");
        parquet = this.Switch("--parquet", "Write parquet, even if the hub takes CSV.");
        noSignals = this.Switch("--no-signals", "Do not use the hub's other targets as signals.");
        calendar = new CalendarFlag(this);
        learning = new LearningFlags(this);
        input = new InputFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string? folder = parsed.GetValue(output) is string given ? OutputFolder.Check(given) : null;
        var options = new SubmitOptions
        {
            Round = parsed.GetValue(round),
            DataFile = parsed.GetValue(data),
            Targets = parsed.GetValue(targets) ?? [],
            SettingsFile = parsed.GetValue(settings),
            HorizonZero = parsed.GetValue(horizonZero),
            PopulationFile = parsed.GetValue(population),
            Model = parsed.GetValue(model) ?? ModelCatalogue.Pretrained,
            Seed = learning.Seed(parsed),
            CalendarFile = calendar.Read(parsed),
            Learning = learning.Read(parsed),
            Reading = input.Read(parsed),
            NoSignals = parsed.GetValue(noSignals),
            Parquet = parsed.GetValue(parquet),
        };
        SubmitResult result = CaseForecasts.Submit(
            parsed.GetRequiredValue(hub),
            parsed.GetRequiredValue(modelId)!,
            options,
            terminal
        );
        IReadOnlyList<string> written = result.Save(folder);
        if (written is [_, string metadata])
        {
            terminal.Note($"Wrote {metadata}. Replace each TODO in it before you send it.");
        }

        terminal.Print(written[0]);
        return ExitCode.Done;
    }
}
