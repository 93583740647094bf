using FudanCcdc.Mechanistic;

namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>Daily epidemics from the three models, with noise and reporting habits laid over them.</summary>
internal static class SimulatedEpidemics
{
    private const int Days = 450;
    private const int Places = 12;

    /// <summary>The shares of regions from the chain model and from it or the external-source model.</summary>
    private const double ChainShare = 0.2;
    private const double ChainOrImportShare = 0.3;

    private static readonly DateOnly Start = new(2000, 1, 1);

    /// <summary>Twelve places from one of the models. The same number always gives the same region.</summary>
    public static Panel Region(int number)
    {
        var random = new Random(number);
        Func<double[]> drawPlace = random.NextDouble() switch
        {
            < ChainShare => () => ChainPlace.Draw(random, Days),
            < ChainOrImportShare => () => ImportingPlace.Draw(random, Days),
            _ => new NonlocalRegion(random, Days).DrawPlace,
        };
        return Reported(number, drawPlace, random);
    }

    /// <summary>As many places, as noisy and reported in the same ways, but from no model of an epidemic.</summary>
    public static Panel RegionOfTrends(int number)
    {
        var random = new Random(number);
        return Reported(number, new SmoothTrends(random, Days).DrawPlace, random);
    }

    public static double[] Increments(IEnumerable<double> cumulative)
    {
        double[] totals = [.. cumulative];
        return [.. totals.Skip(1).Zip(totals, (today, yesterday) => Math.Max(0, today - yesterday))];
    }

    private static Panel Reported(int number, Func<double[]> drawPlace, Random random)
    {
        var feeds = new List<CaseFeed>();
        for (int place = 0; place < Places; place++)
        {
            double[] curve = WithoutRunaway(drawPlace);
            feeds.Add(new CaseFeed(DailyReports.Of($"{number}/{place}", Start, curve, random)));
        }

        return Panel.KnownOn(feeds, DateOnly.MaxValue);
    }

    private static double[] WithoutRunaway(Func<double[]> drawPlace)
    {
        while (true)
        {
            try
            {
                return drawPlace();
            }
            catch (ModelException)
            {
                // Runaway growth: draw other parameters.
            }
        }
    }
}
