namespace FudanCcdc.Mechanistic.Fitting;

/// <summary>
/// Negative binomial noise with variance m + m²/25: Poisson for small counts and 20 % for large ones. Minimising its
/// deviance is iteratively reweighted least squares, and unlike a fit to logarithms it does not shrink the mean.
/// </summary>
internal static class CountNoise
{
    private const double Size = 25;

    /// <summary>Added to both counts, so that a stray case where none is expected costs a finite amount.</summary>
    private const double Offset = 0.2;

    public static double Deviance(double observed, double expected)
    {
        double y = observed + Offset, m = expected + Offset;
        return Math.Max(0, 2 * ((y * Math.Log(y / m)) - ((y + Size) * Math.Log((y + Size) / (m + Size)))));
    }

    public static double Variance(double expected) => (expected + Offset) * (1 + ((expected + Offset) / Size));
}
