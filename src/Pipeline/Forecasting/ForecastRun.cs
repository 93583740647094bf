using System.Text.Json.Nodes;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The <c>forecast</c> job: every location of a file on one reference date.</summary>
internal sealed record ForecastRun(CaseTable Data, DateOnly ReferenceDate, Horizon Horizon, IForecaster Forecaster, IReadOnlyList<LocationForecast> Results)
{
    public NonlocalFitOptions Nonlocal { get; init; } = new();

    public IEnumerable<LocationForecast> Succeeded => Results.Where(result => result.Failure is null);

    public static ForecastRun Of(CaseTable data, IModel model, DateOnly referenceDate, Horizon horizon, int seed, RunLog log)
    {
        IForecaster forecaster = model.PrepareOn([data], referenceDate, seed);
        LocationForecast[] results = log.Track("Forecasting", data.Feeds.Count, advance => LocationForecast.MakeAll(forecaster, data, referenceDate, horizon, advance));
        return Array.Exists(results, result => result.Failure is null)
            ? new ForecastRun(data, referenceDate, horizon, forecaster, results)
            : throw new InputException($"{data.Source}: {results[0].History.Location}: {results[0].Failure}");
    }

    public void Write(OutputFolder folder, JsonObject record)
    {
        folder.Write("forecast.csv", writer => ForecastTable.Write(writer, Results.SelectMany(result => result.Forecasts)));
        folder.Write("status.csv", writer =>
        {
            writer.Row("location", "status", "message");
            foreach (LocationForecast result in Results)
            {
                writer.Row(result.History.Location, result.Failure is null ? "ok" : "failed", result.Failure ?? string.Join("; ", result.Flags));
            }
        });
        folder.Write("run.json", record.ToText());
        folder.Write("report.html", ForecastReport.Build(this).ToString());
    }
}
