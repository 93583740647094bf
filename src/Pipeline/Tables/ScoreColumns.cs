using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>
/// scores.csv: a row for each model and target, over everything, at each horizon and in each location.
/// </summary>
internal static class ScoreColumns
{
    private const string Everything = "all";

    public static void Write(TextWriter writer, ScoreTable scores) => Of(scores).Write(writer, scores.Rows);

    public static Table<ScoreRow> Of(ScoreTable scores) =>
        new Table<ScoreRow>()
            .Text("model", row => row.Model)
            .Text("target", row => row.Target)
            .Label("horizon", row => row.Horizon ?? (object)Everything)
            .Text("location", row => row.Location == Everything ? $"{Everything} (margin)" : row.Location ?? Everything)
            .Whole("n", row => row.Units.Length)
            .Number("wis", row => row.Wis)
            .Parts("", unit => unit.Score)
            .Number("log_wis", row => row.LogWis)
            .Parts("log_", unit => unit.LogScore)
            .Number("mae", row => row.Mae)
            .Number("coverage_50", row => row.Coverage(Quantiles.Low50))
            .Number("coverage_95", row => row.Coverage(Quantiles.Low95))
            .Number("bias", row => row.Bias)
            .Number("cumulative_error_mean", row => row.CumulativeErrors.Average())
            .Number("cumulative_error_max", row => row.CumulativeErrors.Max())
            .Number("seed_sd_wis", row => row.SeedSpread(unit => unit.Score.Total))
            .Number("seed_sd_mae", row => row.SeedSpread(unit => unit.AbsoluteError))
            .Text("relative_to", _ => scores.Baseline)
            .Ratio("relative_wis", row => row.RelativeWis)
            .Ratio("relative_log_wis", row => row.RelativeLogWis)
            .Text("output_type", row => row.IsPmf ? "pmf" : "quantile")
            .Number("rps", row => row.Rps)
            .Number("relative_rps", row => row.RelativeRps)
            .Number("relative_skill", row => row.Skill.Relative)
            .Number("scaled_relative_skill", row => row.Skill.Scaled)
            .Number("log_relative_skill", row => row.LogSkill.Relative)
            .Number("log_scaled_relative_skill", row => row.LogSkill.Scaled)
            .Whole("rank", row => row.Skill.Rank)
            .Number("brier", row => row.Brier)
            .Number("relative_brier", row => row.RelativeBrier);

    private static Table<ScoreRow> Parts(
        this Table<ScoreRow> table,
        string prefix,
        Func<ScoredForecast, IntervalScore> score
    ) =>
        table
            .Number(prefix + "dispersion", row => row.Units.Average(unit => score(unit).Dispersion))
            .Number(prefix + "overprediction", row => row.Units.Average(unit => score(unit).Overprediction))
            .Number(prefix + "underprediction", row => row.Units.Average(unit => score(unit).Underprediction));

    private static Table<ScoreRow> Ratio(this Table<ScoreRow> table, string name, Func<ScoreRow, ScoreRatio> ratio) =>
        table
            .Number(name, row => ratio(row).Value)
            .Number(name + "_low", row => ratio(row).Low)
            .Number(name + "_high", row => ratio(row).High);
}
