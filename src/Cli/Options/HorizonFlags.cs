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
        int.MaxValue,
        "Periods ahead: up to 28 days, 26 weeks or 12 months. By default, 28, 4 or 3."
    );

    public TargetPeriod? Target(ParseResult parsed) => parsed.GetValue(target);

    public int? Periods(ParseResult parsed) => parsed.GetValue(horizon);
}
