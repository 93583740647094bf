namespace FudanCcdc.Pipeline.Data;

/// <summary>A location's history before and after its newest counts are corrected, and those corrections.</summary>
internal sealed record LocationNowcast(History Reported, History Corrected, IReadOnlyList<NowcastPeriod> Periods)
{
    /// <summary>An estimate is flagged if it is this many times the report.</summary>
    private const double NotableRise = 1.05;

    /// <summary>What was wrong with its newest release, and what is used instead; null if it is sound.</summary>
    public string? Damage { get; init; }

    public IEnumerable<string> Flags =>
        Periods
            .Where(period => period.LooksIncomplete && period.Estimate > NotableRise * period.Reported)
            .TakeLast(1)
            .Select(period =>
                $"incomplete: {Corrected.Scale.Output(period.Reported).Short()} on {period.Date.Iso()} is far below the counts before it, "
                + $"so it is taken to be about {Corrected.Scale.Output(Math.Round(period.Estimate)).Short()}"
            );

    /// <summary>Quantiles of a past period's final count; null if it is unknown. Its parts err together.</summary>
    public double[]? CountsOf(Period period, DateOnly end, double[] levels)
    {
        CaseSeries series = Corrected.Series;
        double[] quantiles = Array.ConvertAll(levels, level =>
        {
            double[] counts = series.Counts.ToArray();
            foreach (NowcastPeriod unsettled in Periods)
            {
                counts[series.IndexOf(unsettled.Date)] = unsettled.Quantile(level);
            }

            return Math.Max(0, new PeriodTotals(series with { Counts = counts }).In(period, end));
        });
        return double.IsNaN(quantiles[0]) ? null : quantiles;
    }
}
