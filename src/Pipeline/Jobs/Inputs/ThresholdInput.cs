using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Finds the thresholds of each location of a forecast.</summary>
internal static class ThresholdInput
{
    private const int Most = 20;

    /// <summary>Null if none was asked for.</summary>
    public static Func<string, Threshold[]>? Read(ForecastOptions options, CaseTable data, RunLog log)
    {
        if (options.Thresholds.Count == 0 && options.ThresholdFile is null)
        {
            return null;
        }

        Measure measure = data.Feeds[0].Measure;
        double whole = TargetUnits.Ceiling(measure);
        string range = measure.IsShare() ? $"from 0 to under {whole}" : "of 0 or more";
        foreach (double threshold in options.Thresholds.Where(threshold => !IsValid(threshold)))
        {
            throw new InputException($"--threshold takes a number {range} for {data.Source}, not {threshold}.");
        }

        if (options.Thresholds.Count > Most)
        {
            throw new InputException($"there are {options.Thresholds.Count} thresholds. Give {Most} at most.");
        }

        if (options.ThresholdFile is not string path)
        {
            return _ => [.. options.Thresholds.Distinct().Order().Select(Threshold.Of)];
        }

        (DateOnly From, Dictionary<string, double> Numbers)[] byDate = new PlaceNumbers(
            "threshold",
            $"Give a number {range}.",
            IsValid,
            AreWhole: false
        ).ReadByDate(path, data.Hierarchy);
        string[] absent =
        [
            .. data.Feeds.Select(feed => feed.Location).Where(location => StepsOf(location).Length == 0),
        ];
        if (absent.Length == data.Feeds.Count)
        {
            throw new InputException(
                $"{path}: it has no threshold for any location of {data.Source}, "
                    + $"such as {LocationNames.Quote(absent[0])}. Give them the same names."
            );
        }

        if (absent.Length > 0)
        {
            log.Warn($"{path}: it has no threshold for {LocationNames.Some(absent)}.");
        }

        return location =>
        {
            (DateOnly From, double Value)[] own = StepsOf(location);
            bool isFixed = own is [var only] && only.From == DateOnly.MinValue;
            IEnumerable<double> values = isFixed ? options.Thresholds.Append(own[0].Value) : options.Thresholds;
            IEnumerable<Threshold> plain = values.Distinct().Order().Select(Threshold.Of);
            return isFixed || own.Length == 0 ? [.. plain] : [.. plain, new Threshold(own)];
        };

        (DateOnly, double)[] StepsOf(string location) =>
            [
                .. byDate
                    .Where(date => date.Numbers.ContainsKey(location))
                    .Select(date => (date.From, date.Numbers[location])),
            ];

        bool IsValid(double threshold) => threshold >= 0 && threshold < whole;
    }
}
