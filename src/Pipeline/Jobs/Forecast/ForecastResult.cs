using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Tables;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>What the <c>forecast</c> job found.</summary>
public sealed class ForecastResult
{
    internal const string NowcastName = "nowcast.csv";
    internal const string SamplesName = "samples.csv";

    private readonly NonlocalFitOptions nonlocal;
    private readonly JsonObject record;
    private readonly Shard? shard;

    internal ForecastResult(
        Outlook outlook,
        ForecastSummary summary,
        NonlocalFitOptions nonlocal,
        JsonObject record,
        Shard? shard
    )
    {
        Outlook = outlook;
        Summary = summary;
        this.nonlocal = nonlocal;
        this.record = record;
        this.shard = shard;
    }

    /// <summary>The rows and columns of forecast.csv.</summary>
    public DataFrame Quantiles => field ??= ForecastTable.Frame(Outlook.Forecasts, Summary.Annex);

    /// <summary>
    /// The rows and columns of status.csv. A location that failed is here and not in <see cref="Quantiles"/>.
    /// </summary>
    public DataFrame Status => field ??= Frame(StatusTable.Of(Summary), Summary.Locations);

    /// <summary>The rows and columns of nowcast.csv.</summary>
    public DataFrame Nowcast => field ??= Frame(NowcastTable.Columns, NowcastTable.Rows(Outlook));

    /// <summary>
    /// The rows and columns of peak.csv. A daily forecast has no rows, nor has a location without a season.
    /// </summary>
    public DataFrame Peaks => field ??= Frame(PathTables.Peaks(Summary), PathTables.PeakRows(Summary));

    /// <summary>The rows and columns of intensity.csv.</summary>
    public DataFrame Intensity => field ??= Frame(IntensityTable.Columns, IntensityTable.Rows(Summary));

    /// <summary>The rows and columns of rt.csv. Months have no rows, nor has a location without a case.</summary>
    public DataFrame Reproduction => field ??= Frame(ReproductionTables.ThroughTime, ReproductionTables.Rows(Summary));

    /// <summary>The rows and columns of outbreak.csv. Rates and shares have no rows.</summary>
    public DataFrame Outbreaks =>
        field ??= Frame(ReproductionTables.Outbreaks, ReproductionTables.OutbreakRows(Summary));

    /// <summary>The rows and columns of thresholds.csv; no rows unless thresholds were given.</summary>
    public DataFrame Thresholds => field ??= Frame(PathTables.Thresholds, PathTables.ThresholdRows(Summary));

    /// <summary>The rows and columns of samples.csv; no rows unless samples were asked for.</summary>
    public DataFrame Samples => field ??= Frame(SampleTable.Columns, SampleTable.Rows(Outlook, SampleCount, Seed));

    /// <summary>The rows and columns of what-if.csv; no rows unless scalings were given.</summary>
    public DataFrame WhatIf => field ??= ForecastTable.Frame(PathTables.WhatIfRows(Summary), Summary.Annex);

    /// <summary>The rows and columns of beds.csv; no rows unless beds were asked for.</summary>
    public DataFrame Beds => field ??= ForecastTable.Frame(PathTables.BedRows(Summary), Summary.Annex);

    /// <summary>The rows and columns of changes.csv; no rows unless an earlier run was given.</summary>
    public DataFrame Changes => field ??= Frame(ChangeTable.Columns, Summary.Changes());

    internal int SampleCount { get; init; }

    internal int Seed { get; init; }

    internal Outlook Outlook { get; }

    internal ForecastSummary Summary { get; }

    /// <summary>Writes the tables that it has, run.json and report.html.</summary>
    /// <param name="folder">It is made if need be.</param>
    public void Save(string folder)
    {
        using var output = new OutputFolder(folder);
        Task<string> report = Task.Run(() => ForecastReport.Build(Summary, FitToShow()).ToString());
        output.Write(OutputFolder.ForecastName, writer =>
            ForecastTable.Write(writer, Outlook.Forecasts, Summary.Annex)
        );
        output.Write(NowcastName, writer =>
            NowcastTable.Columns.With(Summary.Annex).Write(writer, NowcastTable.Rows(Outlook))
        );
        SummaryTables.Write(output, Summary);
        if (SampleCount > 0)
        {
            output.Write(SamplesName, writer =>
                SampleTable.Columns.With(Summary.Annex).Write(writer, SampleTable.Rows(Outlook, SampleCount, Seed))
            );
        }

        output.Write("report.html", report.GetAwaiter().GetResult());
        if (shard is not null)
        {
            output.WriteBytes(Shard.DetailsName, stream =>
                JsonSerializer.Serialize(stream, Summary, ShardJson.Default.ForecastSummary)
            );
            record["shard"] = shard.ToJson();
        }

        output.Commit(record);
    }

    private DataFrame Frame<TRow>(Table<TRow> table, IEnumerable<TRow> rows) => table.With(Summary.Annex).Frame(rows);

    private RecentFit? FitToShow() =>
        Outlook.Places is [{ Failure: null } only] ? RecentFit.Of(only.History, nonlocal) : null;
}
