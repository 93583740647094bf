using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>One model's scores on one target: over everything, or at one horizon, or in one location.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Horizon">Null for all horizons.</param>
/// <param name="Location">Null for all locations.</param>
/// <param name="Units">The forecasts scored.</param>
/// <param name="Pairs">Those that the baseline also made, beside the baseline's.</param>
/// <param name="Seeds">The same forecasts from each seed alone; empty for one seed.</param>
internal sealed record ScoreRow(
    string Model,
    int? Horizon,
    string? Location,
    ScoredForecast[] Units,
    (ScoredForecast Model, ScoredForecast Baseline)[] Pairs,
    ScoredForecast[][] Seeds
)
{
    private ScoreRatio? relativeWis;
    private ScoreRatio? relativeLogWis;

    public string Target => Units[0].Unit.Target;

    public bool IsPmf => Units[0].IsPmf;

    /// <summary>Among the models of its table, on the WIS, or for a pmf on the ranked probability score.</summary>
    public ScoreSkill Skill { get; init; } = ScoreSkill.None;

    /// <summary>The same on the WIS of log(1 + value).</summary>
    public ScoreSkill LogSkill { get; init; } = ScoreSkill.None;

    public double Rps => Units.Average(unit => unit.Rps);

    public double RelativeRps => Pairs.Sum(pair => pair.Model.Rps) / Pairs.Sum(pair => pair.Baseline.Rps);

    public double Brier => Units.Average(unit => unit.Brier);

    public double RelativeBrier => Pairs.Sum(pair => pair.Model.Brier) / Pairs.Sum(pair => pair.Baseline.Brier);

    public bool IsOverall => Horizon is null && Location is null;

    public double Wis => Units.Average(unit => unit.Score.Total);

    public double LogWis => Units.Average(unit => unit.LogScore.Total);

    public double Mae => MeanWhereKnown(unit => unit.AbsoluteError);

    public double Bias => MeanWhereKnown(unit => unit.Bias);

    public ScoreRatio RelativeWis => relativeWis ??= ScoreRatio.Of(Pairs, unit => unit.Score.Total);

    public ScoreRatio RelativeLogWis => relativeLogWis ??= ScoreRatio.Of(Pairs, unit => unit.LogScore.Total);

    /// <summary>The Taiwan paper's measure, |C − Ĉ| / Ĉ. It exists for the cumulative target only.</summary>
    public IEnumerable<double> CumulativeErrors =>
        Units
            .Where(unit => Target == TargetNames.Cumulative && unit.Truth > 0)
            .Select(unit => unit.AbsoluteError / unit.Truth)
            .DefaultIfEmpty(double.NaN);

    /// <summary>The ratio to another model, on the units that both forecast.</summary>
    public ScoreRatio LogWisOver(ScoreRow other)
    {
        Dictionary<(Unit, bool), ScoredForecast> theirs = other.Units.ToDictionary(unit => unit.Key);
        IEnumerable<ScoredForecast> shared = Units.Where(unit => theirs.ContainsKey(unit.Key));
        return ScoreRatio.Of([.. shared.Select(unit => (unit, theirs[unit.Key]))], unit => unit.LogScore.Total);
    }

    /// <summary>Among the forecasts that have the interval; NaN if none has.</summary>
    public double Coverage(int lowerLevel) =>
        Units
            .Where(unit => unit.HasInterval(lowerLevel))
            .Select(unit => unit.Covers(lowerLevel) ? 1.0 : 0)
            .DefaultIfEmpty(double.NaN)
            .Average();

    /// <summary>The SD between seeds of a mean score.</summary>
    public double SeedSpread(Func<ScoredForecast, double> score) =>
        MathNet.Numerics.Statistics.Statistics.StandardDeviation(Seeds.Select(units => units.Average(score)));

    private double MeanWhereKnown(Func<ScoredForecast, double> measure) =>
        Units.Select(measure).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
}
