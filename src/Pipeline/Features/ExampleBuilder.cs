using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Pipeline.Features;

/// <summary>Cuts training examples from histories. Each input is computed from its own past alone.</summary>
internal static class ExampleBuilder
{
    /// <summary>The shortest history that gives a window.</summary>
    public const int FewestDays = 14;

    private const int MostExamples = 60_000;

    public static Example[] Build(IReadOnlyList<History> histories, FeatureSet features, RunLog log)
    {
        // Neighbouring windows are near copies. A stride that is not a multiple of 7 thins them and keeps every weekday.
        int stride = 1 + (int)(histories.Sum(history => (long)history.Length) / MostExamples);
        stride += stride % 7 == 0 ? 1 : 0;
        return log.Track("Fitting windows", histories.Count, advance => Cores.Map([.. histories.Index()], entry =>
        {
            List<Example> examples = Cut(entry.Item, features, stride, entry.Index % stride);
            advance();
            return examples;
        }).SelectMany(examples => examples).ToArray());
    }

    private static List<Example> Cut(History history, FeatureSet features, int stride, int phase)
    {
        double[] observed = history.Series.Spread();
        var examples = new List<Example>();
        for (int length = FewestDays + phase; length < observed.Length; length += stride)
        {
            if (!double.IsNaN(history.Series.Counts.Span[length - 1]))
            {
                var window = new Window(history.Until(history.Series.Start.AddDays(length - 1)));
                examples.Add(new Example(features.Compute(window), Targets.Encode(window, observed.AsSpan(length)), window.History.LastDay.DayNumber, Weight(window)));
            }
        }

        return examples;
    }

    /// <summary>Places with next to no cases are many and teach little.</summary>
    private static float Weight(Window window) => (float)Math.Clamp(Math.Log10(1 + window.LatestWeek) / 3, 0.1, 1);
}
