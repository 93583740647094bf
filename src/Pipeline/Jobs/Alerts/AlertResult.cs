using FudanCcdc.Pipeline.Alerts;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Tables;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>What the <c>alerts</c> job found.</summary>
public sealed class AlertResult
{
    private readonly JsonObject record;

    internal AlertResult(AlertRun run, JsonObject record)
    {
        Run = run;
        this.record = record;
    }

    /// <summary>The rows and columns of alerts.csv.</summary>
    public DataFrame Alerts => field ??= Columns.Frame(Run.Rows);

    /// <summary>How many alarms there are, and how many chance alone would give.</summary>
    public string Verdict => AlertReport.Verdict(Run);

    internal AlertRun Run { get; }

    private Table<Judgement> Columns
    {
        get
        {
            Dictionary<Judgement, int?> ranks = Run
                .Alarms.Index()
                .ToDictionary(alarm => alarm.Item, alarm => (int?)alarm.Index + 1);
            return new Table<Judgement>()
                .Location(row => row.Location)
                .Date("date", row => row.Date)
                .Value("observed", row => row.Observed)
                .Number("expected", row => row.Expected)
                .Number("upper", row => row.Upper)
                .Number("chance", row => FittingScale.Rounded(row.Chance, Measure.Proportion))
                .Flag("alarm", row => row.IsAlarm)
                .Number("excess", row => FittingScale.Rounded(row.Excess, Run.Label.Measure, countDecimals: 3))
                .Whole("rank", ranks.GetValueOrDefault)
                .With(Run.Annex);
        }
    }

    /// <summary>Writes alerts.csv, run.json and report.html.</summary>
    /// <param name="folder">It is made if need be.</param>
    public void Save(string folder)
    {
        using var output = new OutputFolder(folder);
        output.Write("alerts.csv", writer => Columns.Write(writer, Run.Rows));
        output.Write("report.html", AlertReport.Build(Run).ToString());
        output.Commit(record);
    }
}
