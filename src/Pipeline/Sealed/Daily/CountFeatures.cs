using FudanCcdc.Pipeline.Features;
using static FudanCcdc.Pipeline.Sealed.FeatureColumns;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// What the counts alone say. All but the level are ratios, so one network serves any size of place. Each formula's
/// factor brings its column to about ±1.
/// </summary>
internal static class CountFeatures
{
    /// <summary>The log of a middling week's cases, about 400, and the usual distance from it.</summary>
    private const float UsualLogLevel = 6;
    private const float LogLevelSpread = 3;

    private static readonly FeatureColumn<Day>[] OfEachDay =
    [
        new("week_growth", day => 2 * Targets.LogRatio(day.Week, day.WeekEarlier.Week, offset: 3)),
        new("same_weekday_growth", day =>
            1.5f * Targets.LogRatio(day.Count, day.WeekEarlier.Count, offset: 2 + (day.Week / 100))
        ),
        new("reported_share", day =>
            day.WasReported ? 1.5f * Targets.LogRatio(day.Reported, day.Week / 7, offset: 1 + (day.Week / 28)) : 0
        ),
    ];

    private static readonly FeatureColumn<Day>[] All =
    [
        .. Enumerable.Range(1, 7).SelectMany(OfDay),
        new("week_to_latest_week", last => 0.7f * Targets.LogRatio(last.Week, last.Window.LatestWeek, offset: 3)),
        new("unknown_days", last => last.UnknownDaysInWeek / 3.5f),
        new("level", last => (Targets.LogRatio(last.Week, 0) - UsualLogLevel) / LogLevelSpread),
    ];

    public static int LatestGrowthColumn { get; } = Array.IndexOf(All.Names(), "week_growth_7");

    public static int LevelColumn { get; } = Array.IndexOf(All.Names(), "level");

    public static FeatureBlock Block { get; } = new("counts", All.Names(), Compute);

    private static float[] Compute(Window window, Sources sources) =>
        All.Evaluate(step => new Day(window, LastDayOf(step)));

    /// <summary>The daily columns for day 1 to 7 of a step's week.</summary>
    private static IEnumerable<FeatureColumn<Day>> OfDay(int number) =>
        OfEachDay.Select(column => new FeatureColumn<Day>($"{column.Name}_{number}", last =>
            column.Formula(last.Earlier(7 - number))
        ));

    private readonly record struct Day(Window Window, int Index)
    {
        public double Count => Window.Filled[Index];

        /// <summary>Cases in the seven days that end on this one.</summary>
        public double Week => Window.WeekEnding(Index);

        public Day WeekEarlier => Earlier(7);

        public bool WasReported => !double.IsNaN(Window.Observed[Index]);

        public double Reported => Math.Max(0, Window.Observed[Index]);

        public int UnknownDaysInWeek => 7 - Repairs.Total(Window.Repaired.AsSpan(Index - 6, 7)).Known;

        public Day Earlier(int days) => new(Window, Index - days);
    }
}
