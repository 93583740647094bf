using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Weekly;

namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// Places whose waves are chains of the multi-chain model. Chains overlap, so a season may peak twice and an outbreak
/// may come out of nothing. Each reaches the places some weeks apart.
/// </summary>
internal static class ChainRegion
{
    private static readonly Lazy<ChainShape[]> Shapes = new(() =>
        ChainShapes.Of(new ChainModel(), [0.1, 0.15, 0.25, 0.4], [0.2, 0.1, 0.05, 0.015], days: 260)
    );

    /// <summary>How much slower than COVID-19's the disease's delays are.</summary>
    private static readonly Prior Stretch = Prior.LogUniform(0.9, 2.5);

    private const double SeasonalShare = 0.6;
    private static readonly WholePrior ChainsAYear = new(1, 5);
    private const double StartSpreadDays = 40;
    private static readonly Prior PlaceDelayDays = Prior.LogUniform(4, 25);

    /// <summary>SD of the log of a chain's size: in all places, and in one.</summary>
    private const double SharedSize = 0.9;
    private static readonly Prior LocalSize = Prior.Uniform(0.2, 0.9);

    public static double[][] Draw(Random random, int places, int weeks)
    {
        double stretch = Stretch.Draw(random);
        double placeDelay = PlaceDelayDays.Draw(random);
        double localSize = LocalSize.Draw(random);
        bool seasonal = random.Chance(SeasonalShare);
        double usualStart = 365 * random.NextDouble();
        double[][] curves = [.. Enumerable.Range(0, places).Select(_ => new double[weeks])];
        for (int year = -1; year <= weeks / 52; year++)
        {
            for (int chain = ChainsAYear.Draw(random); chain > 0; chain--)
            {
                ChainShape shape = Shapes.Value[random.Next(Shapes.Value.Length)];
                double dayOfYear = seasonal ? usualStart + random.Gaussian(StartSpreadDays) : 365 * random.NextDouble();
                double size = Math.Exp(random.Gaussian(SharedSize)) / shape.NewCases.Sum();
                foreach (double[] curve in curves)
                {
                    int start = (int)((365.25 * year) + dayOfYear + random.Gaussian(placeDelay));
                    double ownSize = size * Math.Exp(random.Gaussian(localSize));
                    for (int week = Math.Max(0, start / 7); week < Math.Min(weeks, (start / 7) + 80); week++)
                    {
                        curve[week] += ownSize * WeeklyChains.WeekOf(shape, (7 * week) - start, stretch);
                    }
                }
            }
        }

        return curves;
    }
}
