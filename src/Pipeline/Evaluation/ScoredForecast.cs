using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>One forecast beside what happened. A measure that does not apply to it is NaN.</summary>
/// <param name="Unit">What it is about.</param>
/// <param name="Values">Its quantiles; none for a pmf.</param>
/// <param name="Truth">What happened.</param>
/// <param name="Levels">The quantiles' levels, ascending.</param>
internal sealed record ScoredForecast(Unit Unit, double[] Values, double Truth, double[] Levels)
{
    public ScoredForecast(Unit unit, double[] values, double truth)
        : this(unit, values, truth, Quantiles.Levels) { }

    public IntervalScore Score { get; } = IntervalScore.Of(Values, Truth, Levels);

    public IntervalScore LogScore { get; } = IntervalScore.OfLogs(Values, Truth, Levels);

    /// <summary>The ranked probability score of a pmf.</summary>
    public double Rps { get; private init; } = double.NaN;

    /// <summary>
    /// The Brier score of a pmf, Σ (probability − outcome)², from 0 to 2. It needs no order of categories.
    /// </summary>
    public double Brier { get; private init; } = double.NaN;

    public bool IsPmf => Values.Length == 0;

    /// <summary>The score that models are ranked by.</summary>
    public double MainScore =>
        !IsPmf ? Score.Total
        : double.IsNaN(Rps) ? Brier
        : Rps;

    /// <summary>What two models' forecasts must share to be compared.</summary>
    public (Unit Unit, bool IsPmf) Key => (Unit.WithoutHorizon(), IsPmf);

    public double AbsoluteError => Math.Abs(Median - Truth);

    /// <summary>
    /// From −1 (all quantiles below the truth) to 1 (all above): 1 − 2 × the level at which the truth lies.
    /// </summary>
    public double Bias => Truth == Median ? 0 : 1 - (2 * LevelOfTruth());

    private double Median => At(0.5);

    /// <summary>
    /// Scores probabilities of ordered categories: the sum over categories of (forecast cdf − observed cdf)². It runs
    /// from 0 to one less than the number of categories.
    /// </summary>
    public static ScoredForecast OfPmf(Unit unit, double[] probabilities, int observed, bool isOrdered = true)
    {
        double cumulative = 0;
        double score = 0;
        for (int category = 0; category < probabilities.Length; category++)
        {
            cumulative += probabilities[category];
            double observedCumulative = category >= observed ? 1 : 0;
            score += Math.Pow(cumulative - observedCumulative, 2);
        }

        double brier = probabilities
            .Select((chance, category) => Math.Pow(chance - (category == observed ? 1 : 0), 2))
            .Sum();
        return new ScoredForecast(unit, [], double.NaN, []) { Rps = isOrdered ? score : double.NaN, Brier = brier };
    }

    /// <summary>Whether it has the central interval that starts at an index of the usual 23 levels.</summary>
    public bool HasInterval(int lowerLevel) =>
        Levels.Contains(Quantiles.Levels[lowerLevel]) && Levels.Contains(Quantiles.Levels[^(lowerLevel + 1)]);

    /// <summary>Whether that interval holds the truth, ends included.</summary>
    public bool Covers(int lowerLevel) =>
        At(Quantiles.Levels[lowerLevel]) <= Truth && Truth <= At(Quantiles.Levels[^(lowerLevel + 1)]);

    public static ScoredForecast[] All(IEnumerable<QuantileForecast> forecasts, Truth truth) =>
        [
            .. forecasts
                .Select(forecast => (forecast, truth: truth.Of(forecast.Unit)))
                .Where(pair => !double.IsNaN(pair.truth))
                .Select(pair => new ScoredForecast(pair.forecast.Unit, pair.forecast.Values, pair.truth)),
        ];

    private double At(double level)
    {
        int index = Array.IndexOf(Levels, level);
        return index < 0 ? double.NaN : Values[index];
    }

    /// <summary>The level of the first quantile that the truth reaches, going out from the median.</summary>
    private double LevelOfTruth()
    {
        if (double.IsNaN(Median))
        {
            return double.NaN;
        }

        if (Truth < Median)
        {
            int below = Array.FindLastIndex(Values, value => value <= Truth);
            return below < 0 ? 0 : Levels[below];
        }

        int above = Array.FindIndex(Values, value => value >= Truth);
        return above < 0 ? 1 : Levels[above];
    }
}
