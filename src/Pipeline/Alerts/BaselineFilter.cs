using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Alerts;

/// <summary>
/// A dynamic Poisson regression (West, Harrison and Migon 1985) that follows one series period by period:
/// log mean = level + swing + effects · x. The level has a trend. The swing is a season's own departure, which fades.
/// </summary>
internal sealed class BaselineFilter
{
    private const int Level = 0;
    private const int Trend = 1;
    private const int Swing = 2;

    /// <summary>The states before the effects.</summary>
    private const int OwnStates = 3;

    // These are all by the week, on the log scale.
    private const double SwingKept = 0.9;
    private const double FirstTrend = 0.002;
    private const double TrendDrift = 0.00002;
    private const double LeastLevelDrift = 0.002;

    /// <summary>A series with swings also shifts for good, by this share of them.</summary>
    private const double LevelDriftPerSwing = 0.15;

    /// <summary>A count teaches no more than one of so many SDs would, so that a past outbreak does not raise the limits.</summary>
    private const double LargestSurprise = 2.5;

    /// <summary>Counts that stay above that for so long are a new level, as when a place begins to report.</summary>
    private const double WeeksOfNewLevel = 4;

    /// <summary>The dispersion begins at 1, as if from so many periods, and keeps this share of its evidence a week.</summary>
    private const double DispersionPrior = 5;
    private const double DispersionKept = 0.995;

    /// <summary>After a long silence the log mean's variance is held here, where the gamma law still stands for it.</summary>
    private const double LargestVariance = 3;

    private readonly double[] state;
    private readonly double[][] covariance;
    private readonly double[] drifts;
    private readonly double[] inputs;
    private readonly double[] gain;
    private readonly double weeks;
    private readonly double swingKept;
    private readonly double dispersionKept;
    private double variance;
    private int periodsAbove;
    private (double Sum, double Weight) dispersion = (DispersionPrior, DispersionPrior);

    /// <param name="swing">The SD of a week's change in the swing.</param>
    /// <param name="firstCount">A guess at the first counts.</param>
    /// <param name="effects">The prior SD of each effect.</param>
    /// <param name="period">Of the counts.</param>
    public BaselineFilter(double swing, double firstCount, double[] effects, Period period)
    {
        weeks = period.UsualWeeks;
        swingKept = Math.Pow(SwingKept, weeks);
        dispersionKept = Math.Pow(DispersionKept, weeks);
        double usualSwing = swing / Math.Sqrt(1 - (SwingKept * SwingKept));
        double[] priors = [1, FirstTrend, usualSwing, .. effects];
        state = new double[priors.Length];
        state[Level] = Math.Log(firstCount);
        covariance = Array.ConvertAll(priors, _ => new double[priors.Length]);
        foreach ((int index, double prior) in priors.Index())
        {
            covariance[index][index] = prior * prior;
        }

        drifts =
        [
            weeks * (Math.Pow(LevelDriftPerSwing * swing, 2) + Math.Pow(LeastLevelDrift, 2)),
            weeks * TrendDrift * TrendDrift,
            usualSwing * usualSwing * (1 - (swingKept * swingKept)),
        ];
        inputs = new double[priors.Length];
        (inputs[Level], inputs[Swing]) = (1, 1);
        gain = new double[priors.Length];
    }

    private double Dispersion => Math.Max(1, dispersion.Sum / dispersion.Weight);

    /// <summary>Steps on to the next period.</summary>
    /// <param name="effects">Its values of x.</param>
    /// <param name="shareIn">The share of its cases that should have been reported by now.</param>
    public Expectation Predict(ReadOnlySpan<double> effects, double shareIn)
    {
        Advance();
        effects.CopyTo(inputs.AsSpan(OwnStates));
        for (int row = 0; row < gain.Length; row++)
        {
            gain[row] = TensorPrimitives.Dot<double>(covariance[row], inputs);
        }

        variance = TensorPrimitives.Dot<double>(inputs, gain);
        double mean = shareIn * Math.Exp(TensorPrimitives.Dot<double>(inputs, state));
        double ofMean = Math.Min(variance, LargestVariance) * mean * mean;
        return new Expectation(mean, (Dispersion * mean) + ofMean, ofMean);
    }

    /// <summary>Learns from the count of the period that was last predicted.</summary>
    public void Update(Expectation expected, double count)
    {
        double most = Math.Max(1, expected.CountAt(LargestSurprise));
        periodsAbove = count > most ? periodsAbove + 1 : 0;
        if (periodsAbove * weeks >= WeeksOfNewLevel && periodsAbove > 1)
        {
            state[Level] += Math.Log(count / expected.Mean);
            covariance[Level][Level] += 1 / count;
            periodsAbove = 0;
            return;
        }

        count = Math.Min(count, most);
        double scale = Dispersion;

        // The mean has a gamma prior, and a count of dispersion φ is worth a φ-th as many Poisson events.
        double priorEvents = 1 / Math.Min(variance, LargestVariance);
        double events = priorEvents + (count / scale);
        double shift = Math.Log(events / (priorEvents + (expected.Mean / scale)));
        double shareLearnt = 1 - (priorEvents / events);
        TensorPrimitives.MultiplyAdd(gain, shift / variance, state, state);
        for (int row = 0; row < gain.Length; row++)
        {
            TensorPrimitives.MultiplyAdd(gain, -shareLearnt * gain[row] / variance, covariance[row], covariance[row]);
        }

        // Periods that expect next to no case say next to nothing about the dispersion.
        double error = count - expected.Mean;
        double surprise = error * error / expected.Variance;
        double shown = scale * (1 + ((1 - expected.ShareOfMean) * (surprise - 1)));
        double weight = Math.Min(1, expected.Mean);

        dispersion = (
            (dispersionKept * dispersion.Sum) + (weight * shown),
            (dispersionKept * dispersion.Weight) + weight
        );
    }

    private void Advance()
    {
        Move(state);
        Array.ForEach(covariance, Move);
        TensorPrimitives.MultiplyAdd(covariance[Trend], weeks, covariance[Level], covariance[Level]);
        TensorPrimitives.Multiply(covariance[Swing], swingKept, covariance[Swing]);
        for (int own = 0; own < OwnStates; own++)
        {
            covariance[own][own] += drifts[own];
        }

        void Move(double[] states)
        {
            states[Level] += weeks * states[Trend];
            states[Swing] *= swingKept;
        }
    }
}
