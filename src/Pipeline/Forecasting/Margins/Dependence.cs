using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// How series err together some periods ahead. A path's errors are a random blend of the errors of past periods, with
/// the same weights for all series. So they have the past's correlations, whether between places, ages or diseases.
/// </summary>
internal sealed class Dependence
{
    /// <summary>The past weeks or months that are blended.</summary>
    public const int Periods = 104;

    /// <summary>Each series has this much error of its own, on the log scale, so that a short or silent one has some.</summary>
    private const double OwnError = 0.03;

    /// <summary>Each series' past errors, scaled to a length of 1.</summary>
    private readonly double[][] errors;

    /// <param name="series">By week or month.</param>
    /// <param name="lead">The errors are those of carrying a level on for so many periods.</param>
    public Dependence(LogHistory[] series, int lead)
    {
        Lead = lead;
        DateOnly newest = LogHistory.LastDayOf(series);
        errors = Cores.Map([.. series.Index()], one => ErrorsOf(one.Item, newest, new Random(one.Index)));
    }

    public int Lead { get; }

    /// <summary>Dependence changes slowly with the lead, so it is learnt only at 1, 2, 4, 8 and 16 periods.</summary>
    public static int LeadFor(int periodsAhead)
    {
        const int Furthest = 16;
        return 1 << int.Log2(Math.Clamp(periodsAhead, 1, Furthest));
    }

    /// <summary>One series' deviate on each path.</summary>
    /// <param name="series">Its index.</param>
    /// <param name="weights">For each past period, a standard normal weight on each path.</param>
    public double[] Blend(int series, double[][] weights)
    {
        var deviates = new double[weights[0].Length];
        for (int period = 0; period < Periods; period++)
        {
            TensorPrimitives.MultiplyAdd(weights[period], errors[series][period], deviates, deviates);
        }

        return deviates;
    }

    private double[] ErrorsOf(LogHistory logs, DateOnly newest, Random random)
    {
        int late = logs.Period.Between(logs.LastDay, newest);
        var own = new double[Periods];
        for (int period = 0; period < Periods; period++)
        {
            int back = period - late;
            bool isKnown = back >= 0 && logs.IsKnown(back) && logs.IsKnown(back + Lead);
            double error = isKnown ? logs.Log(back) - logs.Log(back + Lead) : 0;
            own[period] = error + MathNet.Numerics.Distributions.Normal.Sample(random, 0, OwnError);
        }

        TensorPrimitives.Divide(own, TensorPrimitives.Norm(own), own);
        return own;
    }
}
