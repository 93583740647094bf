using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>An adviser's weight before any evidence, the SD of that, and its limit.</summary>
internal sealed record Adviser(double Prior, double Doubt, double Most);

/// <summary>A past forecast, and the shifts of its median that some advisers proposed.</summary>
internal sealed record Advice(Trial Trial, double[] Shifts)
{
    /// <summary>The forecast, had the advice been taken with some weights.</summary>
    public Trial Taken(double[] weights)
    {
        double shift = System.Numerics.Tensors.TensorPrimitives.Dot<double>(Shifts, weights);
        return Trial with { Forecast = Array.ConvertAll(Trial.Forecast, value => value + shift) };
    }
}

/// <summary>
/// How much of each adviser's shift to take. It is a Bayesian regression of past errors on past shifts, each in units
/// of its forecast's own spread.
/// </summary>
internal static class EarnedWeights
{
    /// <summary>
    /// A week's errors move together. On advice that its places share, they count as at most this many.
    /// </summary>
    public const double ErrorsOfSharedAdvice = 4;

    /// <summary>An error counts up to this many SDs, so that one accident decides nothing.</summary>
    private const double LargestError = 2;

    /// <summary>The width of a normal law's 50 % interval, in SDs.</summary>
    private const double QuartileRange = 1.35;
    private const double LeastSpread = 0.01;
    private const double LeastDoubt = 1e-4;

    /// <param name="byWeek">Each past week's advice.</param>
    /// <param name="advisers">What is believed of each beforehand.</param>
    /// <param name="errorsInWeek">How many independent errors a week holds at most.</param>
    public static double[] Of(Advice[][] byWeek, Adviser[] advisers, double errorsInWeek)
    {
        var squares = new double[advisers.Length * advisers.Length];
        var products = new double[advisers.Length];
        foreach (Advice[] week in byWeek)
        {
            double weight = Math.Min(1, errorsInWeek / week.Length);
            foreach ((Trial trial, double[] shifts) in week)
            {
                double spread =
                    Math.Max(LeastSpread, trial.Forecast[^(Quantiles.Low50 + 1)] - trial.Forecast[Quantiles.Low50])
                    / QuartileRange;
                double error = Math.Clamp((trial.Outcome - trial.Median) / spread, -LargestError, LargestError);
                double[] inSpreads = Array.ConvertAll(shifts, shift =>
                    Math.Clamp(shift / spread, -LargestError, LargestError)
                );
                Ridge.Add(inSpreads, error, weight, squares, products);
            }
        }

        double[] firmness = Array.ConvertAll(advisers, adviser => 1 / Math.Pow(Math.Max(adviser.Doubt, LeastDoubt), 2));
        double[] weights = new Ridge(squares, firmness).Solve(
            products,
            Array.ConvertAll(advisers, adviser => adviser.Prior)
        );
        return [.. weights.Zip(advisers, (weight, adviser) => Math.Clamp(weight, 0, adviser.Most))];
    }
}
