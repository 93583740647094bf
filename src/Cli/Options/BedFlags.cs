using System.CommandLine;
using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that turn admissions into beds.</summary>
internal sealed class BedFlags(Command command)
{
    private readonly Option<string?> column = command.Text(
        "--beds-column",
        "NAME",
        "The column of patients in hospital. Writes beds.csv, with a fitted stay."
    );
    private readonly Option<double?> mean = command.Number(
        "--stay-mean",
        "DAYS",
        "The mean stay of an admission. Writes beds.csv."
    );
    private readonly Option<double?> deviation = command.Number("--stay-sd", "DAYS", "Its SD. Default: the mean.");

    public BedOptions? Read(ParseResult parsed)
    {
        var options = new BedOptions
        {
            Column = parsed.GetValue(column),
            StayMean = parsed.GetValue(mean),
            StaySd = parsed.GetValue(deviation),
        };
        return options == new BedOptions() ? null : options;
    }
}
