namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// A forecast of few cases allows for several more. That costs it little, but many such forecasts add up to far more than
/// comes, and none of them sees a trend that their sum shows.
/// </summary>
/// <param name="PerStep">How many targets make a week or a month.</param>
internal readonly record struct Sparsity(int PerStep)
{
    /// <summary>Sparse parts that hold up to this share of a sum's cases do it little harm.</summary>
    public const double HarmlessShare = 0.2;

    /// <summary>In a week or a month. From 10 to 100 scored alike on the design tables.</summary>
    private const double FewCases = 30;

    /// <summary>1 for a forecast whose middle half is 0, down to 0 for one whose middle half is not few.</summary>
    public double Of(double[] quantiles)
    {
        double middle = quantiles[Quantiles.Low50..(Quantiles.High50 + 1)].Average();
        return 1 - Math.Min(1, PerStep * middle / FewCases);
    }

    /// <summary>The share of some forecasts' cases that lies in sparse ones; 1 if they foresee none.</summary>
    public double ShareIn(double[][] parts)
    {
        double all = 0;
        double sparse = 0;
        foreach (double[] part in parts)
        {
            double size = part.Average();
            all += size;
            sparse += Of(part) * size;
        }

        return all > 0 ? sparse / all : 1;
    }
}
