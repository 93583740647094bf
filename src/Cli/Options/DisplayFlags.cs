using System.CommandLine;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that add rates to a run's tables, and names to its page.</summary>
internal sealed class DisplayFlags(Command command)
{
    private readonly Option<double?> per = command.Number(
        "--per",
        "N",
        "Append the rate among N people to the tables, from the populations."
    );
    private readonly Option<string?> names = command.Text(
        "--names",
        "FILE",
        "A table of location and location_name, for the report. Default: the population file's."
    );

    public double? Per(ParseResult parsed) => parsed.GetValue(per);

    public string? Names(ParseResult parsed) => parsed.GetValue(names);
}
