using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli.Commands;

internal sealed class ForecastCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<string?> output;
    private readonly Option<string?> label;
    private readonly Option<string?> total;
    private readonly Option<int?> trackRecord;
    private readonly Option<string?> model;
    private readonly Option<DateOnly?> referenceDate;
    private readonly Option<string?> population;
    private readonly Option<bool> allowLookAhead;
    private readonly Option<Shard?> shard;
    private readonly GenerationFlags generation;
    private readonly DelayFlags delays;

    private readonly HorizonFlags horizon;
    private readonly LearningFlags learning;
    private readonly SignalFlags signals;
    private readonly CalendarFlag calendar;
    private readonly SeasonFlags season;
    private readonly Option<string?> previous;
    private readonly DisplayFlags display;
    private readonly BedFlags beds;
    private readonly InputFlags input;
    private readonly StructureFlags structure;

    public ForecastCommand()
        : base("forecast", "Forecast every location of a file.", "cases.csv --out out/today")
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        label = this.Text("--label", "WORD", "What the report calls the numbers. Default: from the file.");
        total = this.Text(
            "--total",
            "NAME|sum",
            "The location that the report opens on, or sum to add them all up. Default: guessed."
        );
        trackRecord = this.Whole(
            "--track-record",
            0,
            104,
            "Past weeks or months to replay for the report. Default: up to 8, where that is quick."
        );
        output = this.Text(
            "--out",
            "DIR",
            "Where to write forecast.csv, the other tables, run.json and report.html.",
            required: true
        );
        model = this.Text(
            "--model",
            "NAME|PATH",
            "pretrained (default); hybrid, control or counts, trained on the spot; "
                + "nonlocal; chains; seasonal; flat; or a model file."
        );
        referenceDate = this.Date(
            "--reference-date",
            "The forecast sees only earlier dates. Default: the day after the data end."
        );
        population = this.Population();
        allowLookAhead = this.Switch(
            "--allow-look-ahead",
            "Use the newest built-in model, even if it was trained past the reference date."
        );
        signals = new SignalFlags(this);
        calendar = new CalendarFlag(this);
        season = new SeasonFlags(this);
        previous = this.Text("--previous", "DIR", "The --out of an earlier forecast. Writes changes.csv.");
        display = new DisplayFlags(this);
        beds = new BedFlags(this);
        delays = new DelayFlags(this);
        (horizon, shard, learning, generation, input) = (new(this), this.Shard(), new(this), new(this), new(this));
        structure = new StructureFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string folder = OutputFolder.Check(parsed.GetRequiredValue(output)!);
        WarmUp.Start();
        var options = new ForecastOptions
        {
            Model = parsed.GetValue(model) ?? ModelCatalogue.Pretrained,
            ReferenceDate = parsed.GetValue(referenceDate),
            Target = horizon.Target(parsed),
            Horizon = horizon.Periods(parsed),
            Seed = learning.Seed(parsed),
            Label = parsed.GetValue(label),
            Total = parsed.GetValue(total),
            TrackRecordWeeks = parsed.GetValue(trackRecord),
            PopulationFile = parsed.GetValue(population),
            Per = display.Per(parsed),
            NamesFile = display.Names(parsed),
            Previous = parsed.GetValue(previous),
            Beds = beds.Read(parsed),
            AllowLookAhead = parsed.GetValue(allowLookAhead),
            Learning = learning.Read(parsed),
            Reproduction = generation.Read(parsed, learning.Disease(parsed)),
            Delays = delays.Read(parsed),
            Signals = signals.Read(parsed),
            CalendarFile = calendar.Read(parsed),
            Reading = structure.AddTo(input.Read(parsed), parsed),
            Invocation = new Invocation(GivenFlags(parsed), parsed.GetValue(shard)),
        };
        ForecastResult result = CaseForecasts.Forecast(
            parsed.GetRequiredValue(file),
            season.AddTo(options, parsed),
            terminal
        );
        result.Save(folder);
        return Show(result.Summary, folder, terminal);
    }

    internal static int Show(ForecastSummary summary, string folder, Terminal terminal)
    {
        summary = summary.Named();
        Array.ForEach(summary.Notices, terminal.Warn);
        LocationSummary[] failed = Array.FindAll(summary.Locations, location => location.Failure is not null);
        if (failed.Length > 0)
        {
            terminal.Warn(
                $"{failed.Length} of {summary.Locations.Length} locations have no forecast; see status.csv. "
                    + $"The first is {failed[0].Name}: {failed[0].Failure}"
            );
        }

        if (summary.Locations.Count(location => location.Flags.Length > 0) is > 0 and int flagged)
        {
            terminal.Warn(
                summary.Locations.Length == 1
                    ? string.Join("; ", summary.Locations[0].Flags)
                    : $"{flagged} of {summary.Locations.Length} locations are flagged in status.csv."
            );
        }

        terminal.Print(ForecastReport.Summary(summary));
        if (ChangeViews.Of(summary) is ChangeViews changes)
        {
            terminal.Print(changes.Title + ":");
            Array.ForEach(changes.Findings(), finding => terminal.Print("  " + finding));
        }

        foreach (string line in Briefing.Of(summary)?.Lines() ?? [])
        {
            terminal.Print(line);
        }

        if (summary.Intervention is not null)
        {
            terminal.Print(summary.Intervention.Assumptions);
        }

        foreach (
            string signal in ForecastWords.Signals(
                summary.Locations.Select(location => location.Picture).OfType<LocationPicture>()
            )
        )
        {
            terminal.Note(signal);
        }

        terminal.Note($"Wrote {Path.Combine(folder, "report.html")}.");
        return failed.Length > 0 ? ExitCode.SomeLocationsFailed : ExitCode.Done;
    }
}
