using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Alerts;

/// <summary>The negative binomial law of a period's count, if there is no outbreak.</summary>
/// <param name="Mean">The expected count.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="VarianceOfMean">The part of that which is doubt about the mean, and so lasts into the next period.</param>
internal readonly record struct Expectation(double Mean, double Variance, double VarianceOfMean)
{
    /// <summary>The law needs a variance above its mean.</summary>
    private const double LeastDispersion = 1.01;

    /// <summary>From this mean on, the incomplete beta function converges too slowly, and a gamma law is as good.</summary>
    private const double LargeMean = 2000;

    /// <summary>Chances are held this far from 0 and 1.</summary>
    private const double SmallestChance = 1e-15;

    public double ShareOfMean => VarianceOfMean / Variance;

    private double ChanceOfFailure => 1 - (1 / Math.Max(LeastDispersion, Variance / Mean));

    private double Successes => Mean * (1 - ChanceOfFailure) / ChanceOfFailure;

    /// <summary>The SD of the cube root of a count over its mean, which is nearly normal (Wilson and Hilferty 1931).</summary>
    private double SpreadOfRoot => Math.Sqrt(Variance) / Mean / 3;

    public double ChanceOf(double count) =>
        Math.Exp(
            SpecialFunctions.GammaLn(count + Successes)
                - SpecialFunctions.GammaLn(Successes)
                - SpecialFunctions.GammaLn(count + 1)
                + (Successes * Math.Log(1 - ChanceOfFailure))
                + (count * Math.Log(ChanceOfFailure))
        );

    /// <summary>The normal deviate of a count. Half of its own chance lies above it, so that small counts err neither way.</summary>
    public double DeviateOf(double count)
    {
        double above =
            Mean < LargeMean
                ? (AtLeast(count) + AtLeast(count + 1)) / 2
                : Normal.CDF(0, 1, -(Math.Cbrt(count / Mean) - 1 + (SpreadOfRoot * SpreadOfRoot)) / SpreadOfRoot);
        return -Normal.InvCDF(0, 1, Math.Clamp(above, SmallestChance, 1 - SmallestChance));
    }

    /// <summary>Roughly, the count at a positive deviate.</summary>
    public double CountAt(double deviate)
    {
        double root = 1 - (SpreadOfRoot * SpreadOfRoot) + (deviate * SpreadOfRoot);
        return Math.Max(Mean * root * root * root, Mean + (deviate * Math.Sqrt(Variance)));
    }

    private double AtLeast(double count) =>
        count <= 0 ? 1 : SpecialFunctions.BetaRegularized(count, Successes, ChanceOfFailure);
}
