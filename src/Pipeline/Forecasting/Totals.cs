namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A place that is the sum of others, times a factor near 1 for what they leave out.</summary>
internal sealed record SumOfPlaces(PlaceOutlook Total, PlaceOutlook[] Parts, double Factor)
{
    /// <summary>A part's entry for one of the total's. A late part's are further on, as far as it has any.</summary>
    public int StepOf(PlaceOutlook part, int step) => Math.Min(part.IndexOf(Total.EndOf(step)), part.Ahead.Length - 1);
}

/// <summary>
/// Makes a total's forecast agree with its parts'. Its median moves to that of the sum of their paths, and its spread
/// stays its own. The parts are left alone, since moving them to the total scores worse.
/// </summary>
internal static class Totals
{
    /// <summary>The total and the parts that have a forecast must each be this share of the other, of late.</summary>
    private const double LeastShare = 0.8;
    private const int PeriodsCompared = 4;

    /// <summary>A part may end this many weeks or months before the total.</summary>
    private const int MostPeriodsLate = 4;

    /// <summary>
    /// The parts that are forecast from the total's own last day, or from a few weeks or months before it.
    /// </summary>
    private static int[] PartsOf(Panel panel, Func<int, bool> isForecast)
    {
        History total = panel.Histories[panel.Total];
        return
        [
            .. Enumerable
                .Range(0, panel.Histories.Count)
                .Where(place =>
                    place != panel.Total
                    && isForecast(place)
                    && panel.Histories[place].Period == total.Period
                    && Lateness(total, panel.Histories[place]) is >= 0 and int late
                    && late <= (total.Period.IsDay ? 0 : MostPeriodsLate)
                ),
        ];
    }

    private static int Lateness(History total, History part) => total.Period.Between(part.LastDay, total.LastDay);

    /// <summary>
    /// The total over the sum of some parts, as reported of late; NaN if the two are too far apart. Silence shows nothing, unless
    /// it is known to be their sum.
    /// </summary>
    public static double Factor(History total, History[] parts, bool isKnownSum = false)
    {
        int late = parts.Select(part => Lateness(total, part)).DefaultIfEmpty().Max();
        DateOnly[] ends =
        [
            .. Enumerable
                .Range(late, PeriodsCompared * total.Period.InWeekOrMonth)
                .Select(back => total.Period.EndOf(total.LastDay, -back))
                .Where(end => total.Series.On(end) >= 0),
        ];
        double own = ends.Sum(total.Series.On);
        double sum = parts.Sum(part => ends.Select(part.Series.On).Where(double.IsFinite).Sum());
        if (isKnownSum && own == sum)
        {
            return 1;
        }

        double newest = parts.Where(part => Lateness(total, part) == 0).Sum(part => part.Series.Counts.Span[^1]);
        bool agreeNow = total.Period.IsDay || LeastShare * newest <= total.Series.Counts.Span[^1] + LogHistory.Offset;
        return sum >= LeastShare * own && LeastShare * sum <= own && agreeNow && sum > 0 ? own / sum : double.NaN;
    }

    /// <summary>Null if too few parts have a forecast.</summary>
    public static SumOfPlaces? Of(Panel reported, Dictionary<int, PlaceOutlook> made)
    {
        PlaceOutlook total = made[reported.Total];
        PlaceOutlook[] parts = Array.ConvertAll(
            PartsOf(reported, place => made[place].Failure is null && made[place].Ahead.Length >= total.Ahead.Length),
            place => made[place]
        );
        double factor = Factor(total.History, Array.ConvertAll(parts, part => part.History));
        return total.Failure is null && !double.IsNaN(factor) ? new SumOfPlaces(total, parts, factor) : null;
    }

    /// <summary>The total's prospect, moved to its parts'.</summary>
    public static Prospect Agreeing(Panel reported, Prospect[] prospects)
    {
        Prospect own = prospects[reported.Total];
        int[] parts = PartsOf(reported, place =>
            prospects[place].Failure is null
            && prospects[place].Period == own.Period
            && prospects[place].Ahead.Length == own.Ahead.Length
        );
        double factor = Factor(
            reported.Histories[reported.Total],
            Array.ConvertAll(parts, place => reported.Histories[place])
        );
        return own.Failure is not null || double.IsNaN(factor) ? own : own.CentredOn(Sums);

        double[] Sums(Func<Prospect, double[][]> targets) =>
            [
                .. targets(own)
                    .Select(
                        (mine, step) =>
                            factor
                            * MedianOfSum(
                                mine,
                                Array.ConvertAll(parts, place => Beside(place, targets(prospects[place]), step))
                            )
                    ),
            ];

        double[] Beside(int place, double[][] ahead, int step) =>
            ahead[
                Math.Min(
                    step + Lateness(reported.Histories[reported.Total], reported.Histories[place]),
                    ahead.Length - 1
                )
            ];
    }

    /// <summary>The correlation at which the parts' spreads give the total's own.</summary>
    public static double SharedErrorOf(double[] total, double[][] parts)
    {
        double size =
            (parts.Sum(part => part[Quantiles.Median]) + LogHistory.Offset)
            / (total[Quantiles.Median] + LogHistory.Offset);
        return SharedError.Between(size * Spread(total), Array.ConvertAll(parts, Spread));

        static double Spread(double[] quantiles) => Quantiles.CountAt(quantiles, 1) - Quantiles.CountAt(quantiles, -1);
    }

    /// <summary>
    /// Forecasts are skewed, so a sum's median lies a little over the sum of the medians. With the shared error at its
    /// median, each part gives its mean over the errors that cancel, by three-point Gauss-Hermite quadrature.
    /// </summary>
    private static double MedianOfSum(double[] total, double[][] parts)
    {
        double[] sizes = Array.ConvertAll(parts, part => part[Quantiles.Median] + LogHistory.Offset);
        double concentration = sizes.Sum(size => size * size) / Math.Pow(sizes.Sum(), 2);
        double node = Math.Sqrt(3 * (1 - SharedErrorOf(total, parts)) * (1 - concentration));
        return parts.Sum(part =>
            (Quantiles.CountAt(part, -node) + (4 * part[Quantiles.Median]) + Quantiles.CountAt(part, node)) / 6
        );
    }
}
