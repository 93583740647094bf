using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A margin that takes part in a reconciliation.</summary>
/// <param name="Place">Its place in the panel.</param>
/// <param name="Cells">Its cells, by their index among those that have a forecast.</param>
/// <param name="Factor">The margin over their sum: 1, unless the file's own row or a cell without a forecast has more.</param>
internal sealed record Margin(int Place, int[] Cells, double Factor)
{
    /// <summary>A margin and the parts that have a forecast must each be this share of the other, of late.</summary>
    private const double LeastShare = 0.8;
    private const int PeriodsCompared = 4;

    /// <summary>
    /// A total over the sum of some parts, as reported of late; NaN if the two are too far apart. Silence shows nothing, unless
    /// it is known to be their sum.
    /// </summary>
    public static double FactorOf(History total, History[] parts, bool isKnownSum)
    {
        int late = parts.Select(Lateness).DefaultIfEmpty().Max();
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

        double newest = parts.Where(part => Lateness(part) == 0).Sum(part => part.Series.Counts.Span[^1]);
        bool agreeNow = total.Period.IsDay || LeastShare * newest <= total.Series.Counts.Span[^1] + LogHistory.Offset;
        return sum >= LeastShare * own && LeastShare * sum <= own && agreeNow && sum > 0 ? own / sum : double.NaN;

        int Lateness(History part) => total.Period.Between(part.LastDay, total.LastDay);
    }

    /// <summary>
    /// The same for a margin that is known to be the sum of all its parts, whatever their periods and however late they are.
    /// </summary>
    public static double FactorOfSum(History[] all, History[] parts)
    {
        if (parts.Length == all.Length)
        {
            return 1;
        }

        double whole = all.Sum(RecentDailyMean);
        double held = parts.Sum(RecentDailyMean);
        return held == whole ? 1
            : held >= LeastShare * whole ? whole / held
            : double.NaN;

        static double RecentDailyMean(History history)
        {
            CaseSeries series = history.LastDays(PeriodsCompared * history.Period.AtLeastAWeek.UsualDays).Series;
            (double sum, int known) = Repairs.Total(series.SpreadAfterOpening());
            return known == 0 ? 0 : Math.Max(0, sum) / (known * series.Period.UsualDays);
        }
    }

    public double[] SumOf(double[][] cells)
    {
        var sums = new double[cells[Cells[0]].Length];
        foreach (int cell in Cells)
        {
            TensorPrimitives.MultiplyAdd(cells[cell], Factor, sums, sums);
        }

        return sums;
    }
}
