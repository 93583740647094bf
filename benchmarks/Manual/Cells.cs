using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Benchmarks;

/// <summary>Scores as the manual's tables spell them.</summary>
internal static class Cells
{
    /// <summary>One model's scores over another's, on the units that both have.</summary>
    public static ScoreRow Over(ScoredForecast[] model, ScoredForecast[] baseline)
    {
        (ScoredForecast Model, ScoredForecast Baseline)[] pairs =
        [
            .. model.Join(baseline, ours => ours.Unit, theirs => theirs.Unit, (ours, theirs) => (ours, theirs)),
        ];
        return new ScoreRow("", null, null, [.. pairs.Select(pair => pair.Model)], pairs, []);
    }

    public static string Interval(ScoreRatio ratio, int decimals = 2) => ratio.Value.Fixed(3) + Bounds(ratio, decimals);

    /// <summary>In brackets after a space; empty if there are too few origins.</summary>
    public static string Bounds(ScoreRatio ratio, int decimals = 2) =>
        double.IsNaN(ratio.Low) ? "" : $" ({ratio.Low.Fixed(decimals)}–{ratio.High.Fixed(decimals)})";

    public static string Cover(ScoreRow row, int decimals = 1) =>
        $"{row.Coverage(Quantiles.Low50).Percent(decimals)}, {row.Coverage(Quantiles.Low95).Percent(decimals)}";
}
