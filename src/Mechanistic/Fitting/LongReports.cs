namespace FudanCcdc.Mechanistic.Fitting;

/// <summary>Reports that cover several days.</summary>
internal static class LongReports
{
    /// <summary>Moves each day's value to the report that holds it, and leaves a mark in its place.</summary>
    public static void Gather(Span<double> values, ReadOnlySpan<bool> inLaterReport, double left)
    {
        double carried = 0;
        for (int day = 0; day < inLaterReport.Length; day++)
        {
            double sum = carried + values[day];
            (values[day], carried) = inLaterReport[day] ? (left, sum) : (sum, 0);
        }
    }
}
