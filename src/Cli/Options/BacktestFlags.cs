using System.CommandLine;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that lay out a backtest.</summary>
internal sealed class BacktestFlags(Command command)
{
    private readonly Option<string?> origins = command.Text("--origins", "A[..B]", "One reference date, or the first and last.", required: true);
    private readonly Option<int?> step = command.Whole("--step", 1, 3660, "Days between origins. Default: 1 for daily targets, 7 for weekly.");
    private readonly Option<int?> retrainEvery = command.Whole("--retrain-every", 1, 100_000, "Origins between trainings. Default: 28 days' worth.");
    private readonly Option<int?> seeds = command.Whole("--seeds", 1, 100, "Train with this many seeds; forecasts are their average. Default: 3 for one location, else 1.");
    private readonly HorizonFlags horizon = new(command);

    public Backtest Read(ParseResult parsed, CaseTable data, int firstSeed)
    {
        Horizon ahead = horizon.Read(parsed, data);
        int days = parsed.GetValue(step) ?? (ahead.Period == TargetPeriod.Daily ? 1 : 7);
        string text = parsed.GetRequiredValue(origins)!;
        DateOnly?[] ends = Array.ConvertAll(text.Split(".."), Formats.ParseIso);
        if (ends.Length > 2 || ends[0] is not DateOnly first || ends[^1] is not DateOnly last || last < first)
        {
            throw Flags.Refusal(origins.Name, text, "a date, or two in order such as 2021-06-15..2021-08-15");
        }

        return new Backtest(data, [.. Enumerable.Range(0, (last.DaysAfter(first) / days) + 1).Select(i => first.AddDays(i * days))], ahead)
        {
            RetrainEvery = parsed.GetValue(retrainEvery) ?? Math.Max(1, 28 / days),
            FirstSeed = firstSeed,
            Seeds = parsed.GetValue(seeds) ?? (data.Feeds.Count == 1 ? 3 : 1),
        };
    }
}
