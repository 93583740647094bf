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

    /// <summary>The degrees of freedom of a series that is all swings.</summary>
    private const double FreedomOfSwings = 3;
    private const double LeastShareOfMean = 0.01;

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
        double byRoot = (Math.Cbrt(count / Mean) - 1 + (SpreadOfRoot * SpreadOfRoot)) / SpreadOfRoot;
        if (Mean >= LargeMean)
        {
            return byRoot;
        }

        double above = (AtLeast(count) + AtLeast(count + 1)) / 2;
        double deviate = DeviateAbove(above);
        return above < SmallestChance ? Math.Max(deviate, byRoot) : deviate;
    }

    /// <summary>The same with a heavier tail, as far as the doubt is about the mean: real swings are now and then very large.</summary>
    public double SurpriseOf(double count) =>
        DeviateAbove(
            StudentT.CDF(
                location: 0,
                scale: 1,
                FreedomOfSwings / Math.Max(LeastShareOfMean, ShareOfMean),
                -DeviateOf(count)
            )
        );

    /// <summary>Roughly, the count at a positive deviate.</summary>
    public double CountAt(double deviate)
    {
        double root = 1 - (SpreadOfRoot * SpreadOfRoot) + (deviate * SpreadOfRoot);
        return Math.Max(Mean * root * root * root, Mean + (deviate * Math.Sqrt(Variance)));
    }

    private static double DeviateAbove(double chance) =>
        -Normal.InvCDF(0, 1, Math.Clamp(chance, SmallestChance, 1 - SmallestChance));

    private double AtLeast(double count) =>
        count <= 0 ? 1 : SpecialFunctions.BetaRegularized(count, Successes, ChanceOfFailure);
}
