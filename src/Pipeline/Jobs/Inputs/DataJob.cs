using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>data</c> job: series as they were read, and the repairs that forecasters make to them.</summary>
internal static class DataJob
{
    private const int MostRepairsListed = 20;

    public static void Show(CaseData data, bool repaired, TextWriter output, RunLog log)
    {
        SeriesTable.Write(output, repaired ? data.Series.Select(Repaired) : data.Series);

        string[] repairs = [.. data.Series.SelectMany(RepairNotes.Of)];
        if (repairs.Length == 0)
        {
            return;
        }

        log.Note(
            repaired
                ? "Repairs made, each of which keeps the total:"
                : "Forecasts make these repairs, each of which keeps the total (--repaired shows the result):"
        );
        int listed = data.Series.Count == 1 ? repairs.Length : MostRepairsListed;
        foreach (string repair in repairs.Take(listed))
        {
            log.Note("  " + repair);
        }

        if (repairs.Length > listed)
        {
            log.Note($"  and {repairs.Length - listed} more; give one --location to see all of its repairs.");
        }
    }

    private static CaseSeries Repaired(CaseSeries series)
    {
        double[] counts = series.Spread();
        if (series.Period.IsDay)
        {
            Repairs.Apply(counts, []);
        }

        return series with
        {
            Counts = counts,
        };
    }
}
