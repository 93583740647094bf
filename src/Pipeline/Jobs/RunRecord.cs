using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>run.json: what a reader needs in order to repeat a run.</summary>
internal static class RunRecord
{
    public static JsonObject Begin(string command, CaseTable input, int seed, Horizon horizon, JsonObject flags) =>
        new()
        {
            ["version"] = Product.Version,
            ["command"] = command,
            ["input"] = input.Describe(),
            ["signals"] = new JsonArray([.. input.Signals.Select(signal => signal.Table.Describe())]),
            ["calendar"] = input.Calendar.Sha256,
            ["seed"] = seed,
            ["settings"] = new JsonObject
            {
                ["target"] = horizon.Target,
                ["horizon"] = horizon.Count,
                ["weeks_end_on"] = horizon.Period.LastWeekday.ToString(),
                ["flags"] = flags.DeepClone(),
            },
        };

    public static JsonObject Describe(string model, IForecaster? forecaster) =>
        new()
        {
            ["name"] = model,
            ["sha256"] = forecaster?.Sha256,
            ["trained_until"] = forecaster?.TrainedUntil?.Iso(),
            ["partner_sha256"] = (forecaster as Partnered)?.Partner.Sha256,
        };

    public static void AddPopulations(JsonObject record, Populations populations)
    {
        if (populations.ByLocation.Count > 0)
        {
            record["populations"] = new JsonObject(
                populations
                    .ByLocation.OrderBy(entry => entry.Key, StringComparer.Ordinal)
                    .Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson()))
            );
        }
    }

    public static JsonObject WithOmissions(JsonObject record, Omissions omissions)
    {
        JsonObject whole = record.DeepClone().AsObject();
        whole["skipped_origins"] = new JsonArray([.. omissions.Origins.Select(Describe)]);
        whole["left_out"] = new JsonArray([.. omissions.Locations.Select(Describe)]);
        return whole;

        static JsonObject Describe(Gap gap) =>
            new()
            {
                ["origin"] = gap.Origin.Iso(),
                ["location"] = gap.Location,
                ["reason"] = gap.Reason,
            };
    }

    /// <summary>Text that differs whenever two comparisons' settings or counts do.</summary>
    public static string Fingerprint(CompareOptions options, Backtest backtest)
    {
        IEnumerable<CaseFeed> feeds = backtest
            .TrainingData.Prepend(backtest.Data)
            .Concat(backtest.Data.Signals.Select(signal => signal.Table))
            .SelectMany(table => table.Feeds);
        IEnumerable<string> series = feeds.Select(feed =>
            $"{feed.Latest}:{string.Join(',', feed.Latest.Counts.ToArray())}"
        );
        string incubation = string.Join(',', options.Learning.Incubation?.Weights ?? []);
        return string.Join(';', [options.ToString(), incubation, backtest.Data.Calendar.Sha256, .. series]);
    }
}
