using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>A network's quantiles from an earlier date, on the log scale, and what came.</summary>
/// <param name="Target">Which of its targets.</param>
/// <param name="LatestWeek">The cases in the last week that it saw.</param>
/// <param name="Forecast">The 23 quantiles.</param>
/// <param name="Outcome">On the same scale.</param>
internal sealed record Trial(int Target, double LatestWeek, double[] Forecast, double Outcome)
{
    /// <summary>Below this many cases a week, ties at zero say nothing about an interval's width.</summary>
    public const double FewestCases = 10;

    /// <summary>The most locations that are replayed at one date.</summary>
    public const int MostPlaces = 40;

    public double Median => Forecast[Quantiles.Median];

    /// <summary>Every so-manyth of some locations, from an offset.</summary>
    public static T[] Sample<T>(T[] places, int offset = 0, int most = MostPlaces)
    {
        int stride = (places.Length + most - 1) / most;
        return [.. places.Where((_, rank) => (rank + offset) % stride == 0)];
    }

    /// <summary>The factor by which an interval around a centre would just have reached the outcome.</summary>
    /// <param name="low">The level at which it starts.</param>
    /// <param name="centre">Where the median is moved to.</param>
    /// <param name="elastic">The part of a level's distance that widening multiplies; all of it if null.</param>
    public double Reach(int low, double centre, Func<int, double, double>? elastic = null)
    {
        double error = Outcome - centre;
        int level = error > 0 ? Quantiles.Count - 1 - low : low;
        double distance = Math.Abs(Forecast[level] - Median) + 1e-9;
        double beyond = Math.Abs(error) - distance;
        return 1 + (beyond / (beyond > 0 && elastic is not null ? elastic(level, distance) : distance));
    }
}

/// <summary>Factors on a forecast's distance from its median, at the ends of the 50 % and the 95 % interval.</summary>
internal readonly record struct Stretch(double Inner, double Outer)
{
    /// <summary>No interval is shrunk further than this.</summary>
    public const double Least = 0.6;

    private const double InnerDeviate = 0.674;
    private const double OuterDeviate = 1.96;

    /// <summary>Moves quantiles to a centre and stretches them, keeping them in order.</summary>
    /// <param name="quantiles">On the log scale.</param>
    /// <param name="centre">The new median.</param>
    /// <param name="elastic">As in <see cref="Trial.Reach"/>.</param>
    public double[] Apply(double[] quantiles, double centre, Func<int, double, double>? elastic = null)
    {
        var stretched = new double[quantiles.Length];
        for (int level = 0; level < stretched.Length; level++)
        {
            double distance = Math.Abs(quantiles[level] - quantiles[Quantiles.Median]);
            double factor = At(Quantiles.Deviates[level]);
            double part = factor > 1 && elastic is not null ? elastic(level, distance) : distance;
            double side = Math.Sign(level - Quantiles.Median);
            stretched[level] = centre + (side * (distance + ((factor - 1) * part)));
        }

        Array.Sort(stretched);
        return stretched;
    }

    private double At(double deviate)
    {
        double position = Math.Clamp((Math.Abs(deviate) - InnerDeviate) / (OuterDeviate - InnerDeviate), 0, 1);
        return Inner + ((Outer - Inner) * position);
    }
}
