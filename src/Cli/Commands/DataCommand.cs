using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Cli.Commands;

internal sealed class DataCommand : Job
{
    private readonly Argument<string> file;
    private readonly InputFlags input;

    public DataCommand()
        : base("data", "Show how a file is read, as CSV.", "cases.csv --location Iran")
    {
        file = this.Positional<string>("FILE", InputFlags.FileHelp);
        input = new InputFlags(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        CaseTable data = CaseReader.Read(parsed.GetRequiredValue(file), input.Read(parsed), terminal);
        terminal.Output.Row("location", "date", "new_cases", "cumulative");
        foreach (CaseSeries series in data.Feeds.Select(feed => feed.Latest))
        {
            foreach ((int day, double total) in series.Cumulative().Index())
            {
                terminal.Output.Row(series.Location, series.Start.AddDays(day), series.Counts.Span[day], total);
            }
        }

        return ExitCode.Done;
    }
}
