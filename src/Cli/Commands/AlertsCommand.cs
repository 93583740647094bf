using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Alerts;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli.Commands;

internal sealed class AlertsCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<string?> output;
    private readonly Option<DateOnly?> since;
    private readonly Option<DateOnly?> referenceDate;
    private readonly Option<double?> falseAlarms;
    private readonly Option<TargetPeriod?> target;
    private readonly Option<bool> exitCode;
    private readonly Option<string?> label;
    private readonly Option<string?> population;
    private readonly DisplayFlags display;
    private readonly CalendarFlag calendar;
    private readonly Option<double?> reportDelay;

    private readonly StructureFlags structure;
    private readonly InputFlags input;

    public AlertsCommand()
        : base("alerts", "Find the recent counts that are unusually high.", "cases.csv --out out/alerts")
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        output = this.Text("--out", "DIR", "Where to write alerts.csv, run.json and report.html.", required: true);
        since = this.Date("--since", "The first date to judge. Default: the last 7 days, or 4 weeks or months.");
        referenceDate = this.Date("--reference-date", "See only earlier dates. Default: the day after the data end.");
        falseAlarms = this.Number(
            "--false-alarms",
            "SHARE",
            $"The chance under which an alarm is raised. Default: {Detector.UsualLimit}."
        );
        target = this.Choice<TargetPeriod>(
            "--target",
            "weekly sums daily counts into weeks. Default: the file's period."
        );
        exitCode = this.Switch("--exit-code", $"Exit with {ExitCode.Alarms} if there is an alarm.");
        label = this.Text("--label", "WORD", "What the report calls the numbers. Default: from the file.");
        population = this.Text("--population", "FILE", "A table of location and population, for --per.");
        reportDelay = this.Number(
            "--report-delay-mean",
            "DAYS",
            "Until a case is in the file. Default: from the file's vintages, or none."
        );
        (display, calendar, structure, input) = (new(this), new(this), new(this), new(this));
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string folder = OutputFolder.Check(parsed.GetRequiredValue(output)!);
        var options = new AlertOptions
        {
            Since = parsed.GetValue(since),
            ReferenceDate = parsed.GetValue(referenceDate),
            FalseAlarms = parsed.GetValue(falseAlarms) ?? Detector.UsualLimit,
            Target = parsed.GetValue(target),
            Label = parsed.GetValue(label),
            PopulationFile = parsed.GetValue(population),
            Per = display.Per(parsed),
            NamesFile = display.Names(parsed),
            CalendarFile = calendar.Read(parsed),
            ReportDelayMean = parsed.GetValue(reportDelay),
            Reading = structure.AddTo(input.Read(parsed), parsed),
        };
        AlertResult result = CaseForecasts.Alerts(parsed.GetRequiredValue(file), options, terminal);
        result.Save(folder);

        // With --quiet, a run without alarms prints nothing, so cron sends no mail.
        bool hasAlarms = result.Run.Alarms.Length > 0;
        if (hasAlarms)
        {
            terminal.Print(result.Verdict);
            terminal.Print(AlertReport.Summary(result.Run));
        }
        else
        {
            terminal.Note(result.Verdict);
        }

        terminal.Note($"Wrote {Path.Combine(folder, "report.html")}.");
        return hasAlarms && parsed.GetValue(exitCode) ? ExitCode.Alarms : ExitCode.Done;
    }
}
