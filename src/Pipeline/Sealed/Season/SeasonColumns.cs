using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// The season network's inputs, which are part of the model format. They count in months and years, so that they serve
/// weeks and months alike, and read no calendar. Each formula's factor brings its column to about ±1.
/// </summary>
internal static class SeasonColumns
{
    /// <summary>The first so many columns of each list are also averaged over the other places.</summary>
    public const int PooledCourse = 32;
    public const int PooledAhead = 9;

    /// <summary>The place in <see cref="Ahead"/> of the usual year's shape.</summary>
    public const int ShapeColumn = 7;

    private const float UsualLogLevel = 4;

    /// <summary>What a place has done so far.</summary>
    public static FeatureColumn<PlaceSeason>[] Course { get; } =
    [
        new("last_to_level", place => place.History.Log(0) - place.Level),
        new("growth", place => 2 * LatestGrowth(place.History)),
        new("months_growth", place => 1.5f * (place.Months(0, 1) - place.Months(1, 2))),
        new("months_growth_before", place => place.Months(1, 2) - place.Months(2, 3)),
        new("to_last_quarter", place => 0.7f * (place.Level - place.Months(3, 6))),
        new("usual_growth", place => 1.5f * (place.Usual[0].Mean - place.Usual[-place.Month].Mean)),
        new("usual_growth_before", place => place.Usual[-place.Month].Mean - place.Usual[-2 * place.Month].Mean),
        new("anomaly", place => place.Anomaly(0, place.Month)),
        new("anomaly_before", place => place.Anomaly(place.Month, 2 * place.Month)),
        new("quarters_anomaly", place => place.Anomaly(0, 3 * place.Month)),
        new("half_years_anomaly", place => place.Anomaly(0, place.Year / 2)),
        new("years_anomaly", place => place.Anomaly(0, place.Year)),
        new("to_year", place => place.Level - place.YearsMean),
        new("to_three_years", place => place.Level - place.History.MeanLog(0, 3 * place.Year)),
        new("year_to_last", place => place.YearsMean - place.History.MeanLog(place.Year, 2 * place.Year)),
        new("year_to_older", place => place.YearsMean - place.History.MeanLog(2 * place.Year, 4 * place.Year)),
        new("to_peak", place => 0.6f * (place.Level - TensorPrimitives.Max(place.History.Last(place.Year).Logs))),
        new("to_trough", place => 0.6f * (place.Level - TensorPrimitives.Min(place.History.Last(place.Year).Logs))),
        new("to_recent_peak", place =>
            0.6f * (place.Level - TensorPrimitives.Max(place.History.Last(place.Year / 3).Logs))
        ),
        new("to_recent_trough", place =>
            0.6f * (place.Level - TensorPrimitives.Min(place.History.Last(place.Year / 3).Logs))
        ),
        new("season_so_far", place => place.SeasonSoFar()),
        new("usual_shape", place => place.Usual[0].Mean - place.UsualMean),
        new("season_size", place =>
            Enumerable.Range(1, place.Year).Average(lead => Math.Abs(place.Usual[lead].Mean - place.UsualMean))
        ),
        new("season_skill", place => 1.5f * place.Skill()),
        new("anomaly_spread", place => place.AnomalySpread()),
        new("months_change", place => place.ChangeSize(place.Month)),
        new("quarters_change", place => place.ChangeSize(3 * place.Month)),
        new("half_years_change", place => place.ChangeSize(place.Year / 2)),
        new("years_change", place => place.ChangeSize(place.Year)),
        new("unusual_change", place => place.ChangeSize(3 * place.Month, yearOnYear: true)),
        new("recent_change", place => place.ChangeSize(2 * place.Month, years: 1)),
        new("recent_unusual_change", place => place.ChangeSize(3 * place.Month, yearOnYear: true, years: 1)),
        new("roughness", place => MathF.Log(1 + (10 * PlaceSignals.RoughnessOf(place.History)))),
        new("zeros", place => 2f * place.History.Last(place.Year).Counts.Span.Count(0) / place.Year),
        new("highest", place => (TensorPrimitives.Max(place.History.Last(5 * place.Year).Logs) - UsualLogLevel) / 2),
        new("level", place => (place.Level - UsualLogLevel) / 2),
        new("counting_noise", place => CountingNoise(place.Level)),
        new("earlier_years", place => Saturated(place.Usual[0].Years)),
        new("years_seen", place => MathF.Log(Math.Min((float)place.History.Length / place.Year, 8) / 2) / 2),
    ];

    /// <summary>What is expected of it at one lead, mostly against the baseline.</summary>
    public static FeatureColumn<(PlaceSeason Place, int Lead)>[] Ahead { get; } =
    [
        At("baseline_change", (place, lead) => 0.6f * (place.Baseline[lead] - place.Level)),
        At("usual_mean", (place, lead) => place.Usual[lead].Mean - place.Baseline[lead]),
        At("usual_median", (place, lead) => place.Usual[lead].Median - place.Baseline[lead]),
        At("last_year", (place, lead) => place.Usual[lead].LastYear - place.Baseline[lead]),
        At("year_before", (place, lead) => place.Usual[lead].YearBefore - place.Baseline[lead]),
        At("reverting", (place, lead) => 2 * (place.Reverting[lead] - place.Baseline[lead])),
        At("years_spread", (place, lead) => place.Usual[lead].Spread),
        At("usual_shape", (place, lead) => place.Usual[lead].Mean - place.UsualMean),
        At("usual_slope", (place, lead) => place.Usual[lead + place.Month].Mean - place.Usual[lead - place.Month].Mean),
        At("usual_bend", (place, lead) =>
            place.Usual[lead + place.Month].Mean + place.Usual[lead - place.Month].Mean - (2 * place.Usual[lead].Mean)
        ),
        At("earlier_years", (place, lead) => Saturated(place.Usual[lead].Years)),
        At("baseline_to_year", (place, lead) => 0.6f * (place.Baseline[lead] - place.YearsMean)),
        At("usual_counting_noise", (place, lead) => CountingNoise(place.Usual[lead].Median)),
        At("counting_noise", (place, lead) => CountingNoise(place.Baseline[lead])),
    ];

    /// <summary>What is asked, and of what kind of file.</summary>
    public static FeatureColumn<SeasonQuestion>[] Question { get; } =
    [
        new("years_ahead", question => (2 * question.YearsAhead) - 1),
        new("log_years_ahead", question => (MathF.Log(question.YearsAhead) / 2) + 0.6f),
        new("nearness", question => 2 * MathF.Exp(-6 * question.YearsAhead)),
        new("by_month", question => question.IsByMonth ? 1 : -1),
        new("places", question => MathF.Log(1 + question.OtherPlaces) / 2),
        new("likeness", question => question.Likeness),
    ];

    /// <summary>Every input, in order.</summary>
    public static string[] Names { get; } =
    [
        .. Question.Names(),
        .. Course.Names().Select(name => "own." + name),
        .. Course.Names()[..PooledCourse].Select(name => "others." + name),
        .. Ahead.Names().Select(name => "own_ahead." + name),
        .. Ahead.Names()[..PooledAhead].Select(name => "others_ahead." + name),
    ];

    private static FeatureColumn<(PlaceSeason Place, int Lead)> At(
        string name,
        Func<PlaceSeason, int, float> formula
    ) => new(name, at => formula(at.Place, at.Lead));

    private static float LatestGrowth(LogHistory history) =>
        history.Period.IsMonth ? history.Growth(0) : history.MeanLog(0, 2) - history.MeanLog(2, 4);

    private static float CountingNoise(float log) => 3 * MathF.Exp(-log / 2);

    private static float Saturated(int years) => years / (years + 1f);
}

/// <summary>A forecast that the season network is asked for.</summary>
/// <param name="YearsAhead">Its lead.</param>
/// <param name="IsByMonth">Whether the periods are months.</param>
/// <param name="OtherPlaces">How many are pooled beside this one.</param>
/// <param name="Likeness">The correlation of its usual year with theirs.</param>
internal readonly record struct SeasonQuestion(float YearsAhead, bool IsByMonth, int OtherPlaces, float Likeness);
