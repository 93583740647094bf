namespace FudanCcdc.Pipeline.Data;

/// <summary>What a series gives for any period, whether or not that is its own.</summary>
internal sealed class PeriodTotals(CaseSeries series)
{
    private readonly double[] counts = series.Spread();

    private double[] RunningTotals => field ??= series.Cumulative();

    private PeriodTotals Days => field ??= new PeriodTotals(series.ByDay());

    /// <summary>
    /// The new cases of the period that ends on a day, or for daily shares and stocks their mean. NaN if any part is unknown.
    /// </summary>
    public double In(Period period, DateOnly end)
    {
        if (period != series.Period && !series.Period.IsDay)
        {
            // Weeks are shared over their days, but months cannot be made from weeks nor cut into them.
            return period.IsMonth || series.Period.IsMonth ? double.NaN : Days.In(period, end);
        }

        int first = series.IndexOf(period.StartOf(end));
        int last = series.IndexOf(period.EndOf(end));
        if (first < 0 || last >= counts.Length)
        {
            return double.NaN;
        }

        double sum = 0;
        foreach (double count in counts.AsSpan(first..(last + 1)))
        {
            sum += count;
        }

        bool isMean = !series.Measure.AddsUpOverTime() && series.Kind == CountKind.Daily;
        return isMean ? sum / (last + 1 - first) : sum;
    }

    /// <summary>The running total on a day; NaN unless a report ends on it.</summary>
    public double UpTo(DateOnly day)
    {
        int index = series.IndexOf(day);
        bool isReported =
            index >= 0
            && index < series.Length
            && series.DateAt(index) == day
            && !double.IsNaN(series.Counts.Span[index]);
        return isReported ? RunningTotals[index] : double.NaN;
    }
}
