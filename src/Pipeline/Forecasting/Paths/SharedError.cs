using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The correlation between different places' errors, taken to be the same for each pair.</summary>
internal static class SharedError
{
    /// <summary>Where nothing shows it.</summary>
    private const double Usual = 0.3;
    private const double Least = 0.02;
    private const double Most = 0.95;

    /// <summary>
    /// Surprises in growth are measured over this many periods, in the last so many, in the largest places.
    /// </summary>
    private const int Span = 2;
    private const int PeriodsRead = 104;
    private const int MostPlaces = 50;
    private const int FewestPeriods = 12;

    /// <summary>The correlation at which errors of these sizes add up to one of that size.</summary>
    public static double Between(double ofSum, double[] ofParts)
    {
        double apart = ofParts.Sum(size => size * size);
        double together = Math.Pow(ofParts.Sum(), 2);
        return together > apart ? Math.Clamp(((ofSum * ofSum) - apart) / (together - apart), Least, Most) : Usual;
    }

    /// <summary>From how far the places' growth has changed together.</summary>
    public static double Of(Panel panel)
    {
        LogHistory[] places =
        [
            .. panel
                .Logs.Where((place, index) => index != panel.Total && place.Length >= FewestPeriods)
                .OrderByDescending(place => Repairs.Total(place.Last(PeriodsRead).Counts.Span).Sum)
                .Take(MostPlaces),
        ];
        if (places.Length < 2)
        {
            return Usual;
        }

        DateOnly last = places.Max(place => place.LastDay);
        double[][] surprises = Array.ConvertAll(places, place =>
            Enumerable
                .Range(-place.Period.Between(place.LastDay, last), PeriodsRead)
                .Select(back =>
                    back < 0 ? 0.0 : place.Log(back) - (2 * place.Log(back + Span)) + place.Log(back + (2 * Span))
                )
                .ToArray()
        );
        IEnumerable<double> sums = Enumerable.Range(0, PeriodsRead).Select(back => surprises.Sum(place => place[back]));
        return Between(sums.RootMeanSquare(), Array.ConvertAll(surprises, place => place.RootMeanSquare()));
    }
}
