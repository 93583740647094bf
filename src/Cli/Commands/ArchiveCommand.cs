using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli.Commands;

internal sealed class ArchiveCommand : Job
{
    private readonly Argument<string> file;
    private readonly Option<string?> output;
    private readonly Option<DateOnly?> asOf;
    private readonly InputFlags input;

    public ArchiveCommand()
        : base(
            "archive",
            "Add today's table to a table of vintages, which forecasts then learn revisions from.",
            "cases.csv --out vintages.csv"
        )
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        output = this.Text("--out", "VINTAGES.csv", "The table of vintages. It is made if need be.", required: true);
        asOf = this.Date("--as-of", "The day on which FILE was published. Default: today.");
        input = new InputFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(output)!;
        var options = new ArchiveOptions { AsOf = parsed.GetValue(asOf), Reading = input.Read(parsed) };
        int changes = CaseForecasts.Archive(parsed.GetRequiredValue(file), path, options, terminal);
        terminal.Note(
            changes == 0
                ? $"Nothing has changed, so {path} stays as it is."
                : $"Added {changes.Of("new or changed value")} to {path}."
        );
        return ExitCode.Done;
    }
}
