using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// Training tables hold revised counts, but a forecast starts from a nowcast. This lays a nowcast's errors over the
/// last weeks and states their usual size, so that a network learns how far to trust them.
/// </summary>
internal static class FirstReports
{
    /// <summary>The mean size of the last week's log error in a typical place, and the SD of its log between places.</summary>
    private static readonly Prior TypicalError = Prior.LogUniform(0.02, 0.2);
    private const double PlaceSpread = 0.5;

    /// <summary>SD of the log of the stated size, which is itself an estimate.</summary>
    private const double StatedSpread = 0.35;

    /// <summary>SD of an error that all places share, such as a holiday's, as a share of the typical error.</summary>
    private const double SharedShare = 0.3;

    /// <summary>Now and then much of a week is missing.</summary>
    private const double GapChance = 0.04;
    private const double GapSize = 3;

    /// <summary>The share of the last week's error that each of the last weeks has.</summary>
    private static readonly double[] ByWeek = [1, 0.45, 0.3, 0.2];

    public static LogHistory[] Of(LogHistory[] places, Random random)
    {
        double typical = TypicalError.Draw(random);
        double shared = random.Gaussian(SharedShare * typical);
        return Array.ConvertAll(places, place =>
        {
            double size = typical * Math.Exp(random.Gaussian(PlaceSpread));
            double error = shared + MathNet.Numerics.Distributions.Laplace.Sample(random, 0, 0.85 * size);
            error -= random.Chance(GapChance) ? Math.Abs(random.Gaussian(GapSize * size)) : 0;
            double[] factors = Array.ConvertAll(ByWeek, share =>
                Math.Exp(share * (error + random.Gaussian((1 - share) * size)))
            );
            return place.Scaled(factors) with
            {
                RevisionError = (float)(size * Math.Exp(random.Gaussian(StatedSpread))),
            };
        });
    }
}
