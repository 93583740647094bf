using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// The cases of the next 26 weeks. A season's are the sum of its paths. An outbreak's paths stay too high for too long,
/// since they do not know that it ends, so its cases are those of the forecast's first four weeks, times 1 + rest:
/// <code>log rest = centre + 5.2 · weekly growth within those weeks − 0.6 · log(age / 8 weeks) ± 0.6</code>
/// </summary>
internal static class CasesToCome
{
    public const int Weeks = 26;

    // Fitted to the design outbreaks of the benchmark `outbreaks`.
    private const double LogRestOfOutbreak = 0.85;

    private const double EffectOfGrowth = 5.2;

    /// <summary>No outbreak keeps up a faster weekly growth or decline for half a year.</summary>
    private const double FastestGrowth = 0.2;

    private const double EffectOfAge = -0.6;

    private const double DoubtOfRest = 0.6;

    /// <summary>The five levels.</summary>
    /// <param name="place">Its forecast, with the season's paths if it is by week or month.</param>
    /// <param name="isOutbreak">Whether its counts are one outbreak.</param>
    /// <param name="chanceOver">The chance that no more cases follow from those so far.</param>
    public static double[] Of(PlaceOutlook place, bool isOutbreak, double chanceOver)
    {
        int periods = place.Period.InYear / 2;
        bool hasPaths = place.Period.IsWeek && place.Ahead.Length >= periods;
        double[] five =
            place.Period.IsMonth || (hasPaths && !isOutbreak)
                ? SumOfPaths(place, Math.Min(periods, place.Ahead.Length))
                : FromFirstWeeks(place, isOutbreak);

        double[] levels = Quantiles.Five(Quantiles.Levels);
        double[] next = Quantiles.Five(place.Period.IsMonth ? place.Ahead[0] : place.NextWeeks[0]);
        double room = place.Population - place.History.Series.Cumulative()[^1];
        return
        [
            .. five.Select(
                (cases, level) =>
                {
                    double ofOutbreak = isOutbreak && levels[level] <= chanceOver ? 0 : cases;
                    return Math.Round(Bounded(Math.Max(ofOutbreak, next[level]), room > 0 ? room : place.Population));
                }
            ),
        ];

        static double Bounded(double cases, double limit) =>
            double.IsFinite(limit) ? Populations.Saturate(cases, limit) : cases;
    }

    private static double[] SumOfPaths(PlaceOutlook place, int periods)
    {
        var sums = new double[SamplePaths.UsualCount];
        foreach (double[] period in SamplePaths.Alone(place, periods))
        {
            TensorPrimitives.Add(sums, period, sums);
        }

        return Quantiles.Five(DrawQuantiles.Of(sums));
    }

    /// <summary>The errors of the weeks and of the rest are taken to move together, so their quantiles add up.</summary>
    private static double[] FromFirstWeeks(PlaceOutlook place, bool isOutbreak)
    {
        double[][] weeks = Array.ConvertAll(place.NextWeeks, Quantiles.Five);
        double growth =
            Math.Log((1 + weeks[^1][Quantiles.MedianOfFive]) / (1 + weeks[0][Quantiles.MedianOfFive]))
            / Math.Max(1, weeks.Length - 1);
        growth = Math.Clamp(growth, -FastestGrowth, FastestGrowth);

        // A disease that is always there is expected to keep its level.
        double centre = isOutbreak
            ? LogRestOfOutbreak + (EffectOfAge * OutbreakShape.LogAge(place.Nowcast.Corrected))
            : Math.Log((Weeks - weeks.Length) / (double)weeks.Length);
        return
        [
            .. Quantiles
                .Five(Quantiles.Deviates)
                .Select(
                    (deviate, level) =>
                    {
                        double rest = Math.Exp(centre + (EffectOfGrowth * growth) + (DoubtOfRest * deviate));
                        return weeks.Sum(week => week[level]) * (1 + rest);
                    }
                ),
        ];
    }
}
