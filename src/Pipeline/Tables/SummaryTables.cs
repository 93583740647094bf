using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>Writes the tables that come from a forecast's summary, so merged shards have them too.</summary>
internal static class SummaryTables
{
    public const string SumFolder = "sum/";

    public const string BedsName = "beds.csv";

    public static void Write(OutputFolder folder, ForecastSummary run)
    {
        WriteUnder("", folder, run);
        if (run.Sum is SumSummary sum)
        {
            folder.Write(SumFolder + OutputFolder.ForecastName, writer =>
                ForecastTable.Write(writer, sum.Forecasts, run.Annex)
            );
            WriteUnder(
                SumFolder,
                folder,
                run with
                {
                    Locations = [sum.Location],
                    HasThresholds = false,
                    Previous = run.Previous is null ? null : run.Previous with { Dropped = [] },
                }
            );
        }
    }

    private static void WriteUnder(string prefix, OutputFolder folder, ForecastSummary run)
    {
        Add("status.csv", StatusTable.Of(run), run.Locations);
        Add("intensity.csv", IntensityTable.Columns, IntensityTable.Rows(run));
        Add("rt.csv", ReproductionTables.ThroughTime, ReproductionTables.Rows(run));
        Add("outbreak.csv", ReproductionTables.Outbreaks, ReproductionTables.OutbreakRows(run));
        Add(RecentTable.Name, RecentTable.Columns, RecentTable.Rows(run));
        if (run.Previous is not null)
        {
            Add("changes.csv", ChangeTable.Columns, run.Changes());
        }

        if (run.HasBeds)
        {
            folder.Write(prefix + BedsName, writer => ForecastTable.Write(writer, PathTables.BedRows(run), run.Annex));
        }

        if (!run.Horizon.Period.IsDay)
        {
            Add("peak.csv", PathTables.Peaks(run), PathTables.PeakRows(run));
        }

        if (run.HasThresholds)
        {
            Add("thresholds.csv", PathTables.Thresholds, PathTables.ThresholdRows(run));
        }

        if (run.Intervention is not null)
        {
            folder.Write(prefix + "what-if.csv", writer =>
                ForecastTable.Write(writer, PathTables.WhatIfRows(run), run.Annex)
            );
        }

        void Add<TRow>(string name, Table<TRow> table, IEnumerable<TRow> rows) =>
            folder.Write(prefix + name, writer => table.With(run.Annex).Write(writer, rows));
    }
}
