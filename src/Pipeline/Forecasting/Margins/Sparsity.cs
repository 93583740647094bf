namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// A forecast near zero allows for a case or two. That costs it little, but a thousand such forecasts add up to many times
/// the cases that come. So a sum cannot be taken from them as they stand.
/// </summary>
internal static class Sparsity
{
    /// <summary>1 for a forecast whose middle half is 0, down to 0 for one whose middle half averages a case or more.</summary>
    public static double Of(double[] quantiles) =>
        1 - Math.Min(1, quantiles[Quantiles.Low50..(Quantiles.High50 + 1)].Average());

    /// <summary>The share of some forecasts' cases that lies in sparse ones; 1 if they foresee none.</summary>
    public static double ShareIn(double[][] parts)
    {
        double all = parts.Sum(part => part.Average());
        return all > 0 ? parts.Sum(part => Of(part) * part.Average()) / all : 1;
    }
}
