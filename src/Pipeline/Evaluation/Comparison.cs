using System.Text.Json.Nodes;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>The <c>compare</c> job: several models through one backtest, scored.</summary>
internal sealed record Comparison(Backtest Backtest, IReadOnlyList<ModelForecasts> Models, Truth Truth, ScoreTable Scores)
{
    public NonlocalFitOptions Nonlocal { get; init; } = new();

    /// <summary>Without a chosen baseline, scores are relative to the last model.</summary>
    public static Comparison Of(Backtest backtest, IReadOnlyList<ModelForecasts> models, Truth truth, string? baseline) =>
        new(backtest, models, truth, new ScoreTable(models, truth, baseline ?? models[^1].Name));

    public void Write(OutputFolder folder, JsonObject record)
    {
        foreach (ModelForecasts model in Models)
        {
            folder.Write($"forecasts/{model.Name}.csv", writer => ForecastTable.Write(writer, model.Forecasts));
        }

        folder.Write("scores.csv", Scores.Write);
        folder.Write("run.json", record.ToText());
        folder.Write("report.html", ComparisonReport.Build(this).ToString());
    }
}
