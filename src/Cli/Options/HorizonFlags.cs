using System.CommandLine;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that say what to forecast.</summary>
internal sealed class HorizonFlags(Command command)
{
    private readonly Option<TargetPeriod?> target = command.Choice<TargetPeriod>(
        "--target",
        "Forecast days, months, or weeks: a weekly file's own, else Sunday to Saturday. "
            + "Default: weeks or months for such counts, else days."
    );
    private readonly Option<int?> horizon = command.Whole(
        "--horizon",
        1,
        28,
        "Periods ahead: up to the default of 28 days or 4 weeks, or up to 12 months and 3 by default."
    );

    public TargetPeriod? Target(ParseResult parsed) => parsed.GetValue(target);

    public int? Periods(ParseResult parsed) => parsed.GetValue(horizon);
}
