using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Pretraining;

internal static class Draws
{
    private const double NegligibleMean = 1e-9;

    /// <summary>From this mean on a Poisson count is drawn as a normal one, which is faster.</summary>
    private const double NearlyNormalMean = 30;

    public static double Gaussian(this Random random, double deviation) => Normal.Sample(random, 0, deviation);

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>A Poisson count.</summary>
    public static double Cases(this Random random, double mean) =>
        mean switch
        {
            < NegligibleMean => 0,
            < NearlyNormalMean => Poisson.Sample(random, mean),
            _ => Math.Max(0, Math.Round(mean + random.Gaussian(Math.Sqrt(mean)))),
        };

    /// <summary>A stationary autoregression with the given SD, which forgets over about so many steps.</summary>
    public static double[] Drift(this Random random, int steps, double deviation, double memorySteps)
    {
        double memory = 1 - (1 / memorySteps);
        double innovation = deviation * Math.Sqrt(1 - (memory * memory));
        double value = random.Gaussian(deviation);
        var drift = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            value = (memory * value) + random.Gaussian(innovation);
            drift[step] = value;
        }

        return drift;
    }
}
