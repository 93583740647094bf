using FudanCcdc.Mechanistic.Reproduction;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>What the counts say as they were reported. No repair moves a case from one day to another.</summary>
/// <param name="Latest">The last seven days' cases or the last month's, net of any correction reported in them.</param>
/// <param name="Growth">The daily growth rate.</param>
/// <param name="Reproduction">The reproduction number.</param>
internal sealed record ReportedTrend(double Latest, double Growth, ReproductionEstimate Reproduction)
{
    /// <summary>More than R and its noise look back, even with a generation time of a month.</summary>
    private const int DaysRead = 364;

    public static ReportedTrend Of(History history, ReproductionNumber estimator)
    {
        if (history.Period.IsMonth)
        {
            return OfMonths(history.Series);
        }

        double[] reported = history.LastDays(DaysRead).ByDay().Series.SpreadAfterOpening();

        // A negative count corrects earlier days, and says nothing of its own day's cases.
        double[] counts = Filled(reported.Select(count => count < 0 ? double.NaN : count));
        double[] net = [.. reported.TakeLast(counts.Length).Zip(counts, (own, fill) => own < 0 ? own : fill)];
        return new ReportedTrend(
            Math.Max(0, net.TakeLast(7).Sum()),
            ReproductionNumber.GrowthRate(counts),
            estimator.EstimateFromReports(counts, history.Period.IsWeek)
        );
    }

    /// <summary>A month spans several generations, so it gives no R.</summary>
    private static ReportedTrend OfMonths(CaseSeries series)
    {
        double[] months = series.SpreadAfterOpening();
        double growth = months is [.., double before, double latest]
            ? Math.Log(latest / before) / Period.Month.UsualDays
            : double.NaN;
        return new ReportedTrend(
            Math.Max(0, months[^1]),
            double.IsFinite(growth) ? growth : double.NaN,
            ReproductionNumber.Unknown
        );
    }

    /// <summary>From the first known day on. An unknown day takes the mean of the week before it.</summary>
    private static double[] Filled(IEnumerable<double> reported)
    {
        double[] counts = [.. reported.SkipWhile(double.IsNaN)];
        for (int day = 0; day < counts.Length; day++)
        {
            if (double.IsNaN(counts[day]))
            {
                counts[day] = Repairs.LevelBefore(counts, day);
            }
        }

        return counts;
    }
}
