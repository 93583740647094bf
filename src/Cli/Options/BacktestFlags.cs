using System.CommandLine;
using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that lay out a backtest.</summary>
internal sealed class BacktestFlags(Command command)
{
    private readonly Option<string?> origins = command.Text(
        "--origins",
        "A[..B]",
        "One reference date, or the first and last.",
        required: true
    );
    private readonly Option<int?> step = command.Whole(
        "--step",
        1,
        3660,
        "Days between origins. Default: one period of the target."
    );
    private readonly Option<string[]> trainData = command.Texts(
        "--train-data",
        "FILE",
        "Train on this file, read with no input flags and cut at each training date. Default: FILE."
    );
    private readonly Option<int?> retrainEvery = command.Whole(
        "--retrain-every",
        1,
        100_000,
        "Origins between trainings. Default: 28 days' worth."
    );
    private readonly Option<int?> seeds = command.Whole(
        "--seeds",
        1,
        100,
        "Train with this many seeds; forecasts are their average. Default: 3 for one location, else 1."
    );
    private readonly HorizonFlags horizon = new(command);

    public CompareOptions Read(ParseResult parsed)
    {
        (DateOnly first, DateOnly last) = Flags.ToRange(origins.Name, parsed.GetRequiredValue(origins)!);
        return new CompareOptions
        {
            FirstOrigin = first,
            LastOrigin = last,
            Step = parsed.GetValue(step),
            Target = horizon.Target(parsed),
            Horizon = horizon.Periods(parsed),
            TrainingData = [.. parsed.GetValue(trainData) ?? []],
            RetrainEvery = parsed.GetValue(retrainEvery),
            Seeds = parsed.GetValue(seeds),
        };
    }
}
