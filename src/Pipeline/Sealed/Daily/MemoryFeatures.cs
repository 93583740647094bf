using FudanCcdc.Pipeline.Features;
using static FudanCcdc.Pipeline.Sealed.FeatureColumns;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>How each week compares with the older weeks of the last year of the same series.</summary>
internal static class MemoryFeatures
{
    private const int WeeksRemembered = 52;

    private static readonly FeatureColumn<Week>[] All =
    [
        new("week_to_peak", week => (0.6f * Targets.LogRatio(week.Cases, week.Peak, offset: 3)) + 0.5f),
        new("week_to_trough", week => (0.3f * Targets.LogRatio(week.Cases, week.Trough, offset: 10)) - 0.5f),
        new("week_to_typical", week => 0.6f * Targets.LogRatio(week.Cases, week.Typical, offset: 3)),
    ];

    public static FeatureBlock Block { get; } = new("memory", All.Names(), Compute);

    private static float[] Compute(Window window, Sources sources)
    {
        List<double> older = WeeksBefore(window);
        if (older.Count == 0)
        {
            return new float[Window.Weeks * All.Length];
        }

        var remembered = new Week(Cases: 0, older.Max(), older.Min(), older.Average());
        return All.Evaluate(step => remembered with { Cases = window.WeekEnding(LastDayOf(step)) });
    }

    /// <summary>The totals of the last year's weeks that the LSTM does not step through, newest first.</summary>
    private static List<double> WeeksBefore(Window window)
    {
        ReadOnlySpan<double> counts = window.History.Series.Counts.Span;
        var weeks = new List<double>();
        int end = counts.Length - (7 * Window.Weeks);
        while (end >= 7 && weeks.Count < WeeksRemembered - Window.Weeks)
        {
            weeks.Add(Math.Max(0, Repairs.Total(counts[(end - 7)..end]).Sum));
            end -= 7;
        }

        return weeks;
    }

    private readonly record struct Week(double Cases, double Peak, double Trough, double Typical);
}
