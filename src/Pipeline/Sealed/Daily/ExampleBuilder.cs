using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>Cuts training examples from histories. Each input is computed from its own past alone.</summary>
internal static class ExampleBuilder
{
    private const int MostExamples = 80_000;

    /// <summary>Neighbouring windows are near copies, so a file with more locations gives every third.</summary>
    private const int ManyLocations = 100;

    /// <summary>An example this many days old counts half.</summary>
    private const double HalfLife = 240;

    /// <summary>
    /// A network must also serve a file with one location, so this share of examples sees no sources.
    /// </summary>
    private const double AloneShare = 0.2;

    /// <summary>It must serve a new outbreak too, so this share of degraded examples has a short history.</summary>
    private const double CutShortShare = 0.15;
    private const int LongestShortHistory = 60;

    /// <summary>Each series as reported and, a third as densely, under other reporting habits.</summary>
    public static Example[] Real(Panel panel, FeatureSet features, DateOnly last, RunLog log)
    {
        int stride = Stride(panel);
        var cutter = new Cutter(new Sources(panel.Histories), features);
        Example[][] byLocation = log.Map("Fitting windows", [.. panel.Histories.Index()], entry =>
            Of(entry.Item, entry.Index)
        );
        return [.. byLocation.SelectMany(examples => examples).Select(DiscountedByAge)];

        Example[] Of(History history, int index)
        {
            var random = new Random(~index);
            History degraded = history.Rewrite(series =>
                ReportingHabits.Apply(series, ReportingHabits.Draw(random), random.Next())
            );
            return
            [
                .. cutter.Cut(history, stride, seed: index, cutShortShare: 0),
                .. cutter.Cut(degraded, (3 * stride) + 1, seed: index + 1, CutShortShare),
            ];
        }

        Example DiscountedByAge(Example example)
        {
            float discount = (float)Math.Pow(0.5, (last.DayNumber - example.Time) / HalfLife);
            return example with { Weight = example.Weight * discount };
        }
    }

    /// <summary>Days between windows. It seldom changes from one retraining to the next, so the cache works.</summary>
    private static int Stride(Panel panel)
    {
        long days = panel.Histories.Sum(history => (long)history.Length);
        int least = panel.Histories.Count > ManyLocations ? 3 : 1;
        return Math.Max(least, 1 + (int)(days / MostExamples));
    }

    /// <summary>Places with next to no cases are many, and count half. A week of 1,000 cases counts in full.</summary>
    private static float Weight(Window window)
    {
        double size = Math.Clamp(Math.Log10(1 + window.LatestWeek) / 3, 0.1, 1);
        return (float)Math.Pow(size, 0.3);
    }

    private sealed record Cutter(Sources Sources, FeatureSet Features)
    {
        public IEnumerable<Example> Cut(History history, int stride, int seed, double cutShortShare)
        {
            if (stride % 7 == 0)
            {
                // A multiple of 7 would show only one weekday.
                stride++;
            }

            var random = new Random(seed);
            double[] observed = history.Series.Spread();
            for (int length = Window.FewestDays + random.Next(stride); length < observed.Length; length += stride)
            {
                bool alone = random.Chance(AloneShare);
                bool cutShort = random.Chance(cutShortShare);
                int daysKept = random.Next(Window.FewestDays, LongestShortHistory);
                History past = history.Until(history.Series.Start.AddDays(length - 1));
                bool hasNewReport = past.Length > length - stride;
                if (past.Length < Window.FewestDays || !hasNewReport)
                {
                    continue;
                }

                var window = new Window(cutShort ? past.LastDays(daysKept) : past);
                yield return new Example(
                    Features.Compute(window, alone ? Sources.None : Sources),
                    Targets.Encode(window, observed.AsSpan(past.Length)),
                    past.LastDay.DayNumber,
                    Weight(window)
                );
            }
        }
    }
}
