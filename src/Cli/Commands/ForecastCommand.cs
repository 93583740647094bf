using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Cli.Commands;

internal sealed class ForecastCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<string?> output;
    private readonly Option<string?> model;
    private readonly Option<DateOnly?> referenceDate;
    private readonly HorizonFlags horizon;
    private readonly LearningFlags learning;
    private readonly InputFlags input;

    public ForecastCommand()
        : base("forecast", "Forecast every location of a file.", "cases.csv --out out/today")
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        output = this.Text("--out", "DIR", "Where to write forecast.csv, status.csv, run.json and report.html.", required: true);
        model = this.Text("--model", "NAME|PATH", "pretrained (default); hybrid or counts, trained on the spot; nonlocal; chains; flat; or a model file.");
        referenceDate = this.Date("--reference-date", "The forecast sees only earlier dates. Default: the day after the data end.");
        horizon = new HorizonFlags(this);
        learning = new LearningFlags(this);
        input = new InputFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        ModelCatalogue catalogue = learning.Catalogue(parsed, terminal);
        IModel chosen = catalogue.Find(parsed.GetValue(model) ?? ModelCatalogue.Pretrained);
        CaseTable data = CaseReader.Read(parsed.GetRequiredValue(file), input.Read(parsed), terminal);
        DateOnly date = parsed.GetValue(referenceDate) ?? data.End.AddDays(1);
        ForecastRun run = ForecastRun.Of(data, chosen, date, horizon.Read(parsed, data), learning.Seed(parsed), terminal) with { Nonlocal = catalogue.Nonlocal };
        var folder = new OutputFolder(parsed.GetRequiredValue(output)!);
        run.Write(folder, RunRecord.Begin(Name, data, learning.Seed(parsed), run.Horizon, GivenFlags(parsed)));
        terminal.Print(ForecastReport.Summary(run));
        terminal.Note($"Wrote {folder.PathOf("report.html")}.");
        return run.Results.Any(result => result.Failure is not null) ? ExitCode.SomeLocationsFailed : ExitCode.Done;
    }
}
