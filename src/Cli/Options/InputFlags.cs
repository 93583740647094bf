using System.CommandLine;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that say how to read a file, the same for every command.</summary>
internal sealed class InputFlags(Command command)
{
    public const string FileHelp = "A table of case counts.";

    private readonly Option<string[]> locations = command.Texts("--location", "NAME", "Keep this location.");
    private readonly Option<DateOnly?> from = command.Date("--from", "Ignore earlier dates. A daily file's cumulative counts start here.");
    private readonly Option<DateOnly?> to = command.Date("--to", "Ignore later dates.");
    private readonly Option<string?> dateColumn = command.Text("--date-column", "NAME", "The column of dates.");
    private readonly Option<string?> locationColumn = command.Text("--location-column", "NAME", "The column of location names.");
    private readonly Option<string?> countColumn = command.Text("--count-column", "NAME", "The column of counts.");
    private readonly Option<CountKind?> counts = command.Choice<CountKind>("--counts", "What the numbers count.");

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Locations = parsed.GetValue(locations) ?? [],
        From = parsed.GetValue(from),
        To = parsed.GetValue(to),
        DateColumn = parsed.GetValue(dateColumn),
        LocationColumn = parsed.GetValue(locationColumn),
        CountColumn = parsed.GetValue(countColumn),
        Counts = parsed.GetValue(counts),
    };
}
