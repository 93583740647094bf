using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The page and the short table of a <c>forecast</c> run.</summary>
internal static class ForecastReport
{
    private const int MostLocationsCharted = 6;
    private const int FitDays = 120;

    public static Page Build(ForecastRun run)
    {
        var page = new Page($"Forecast for {run.ReferenceDate.Iso()}");
        page.Table(Summary(run));
        var truth = new Truth(run.Data.Feeds);
        foreach (LocationForecast result in run.Succeeded.Take(MostLocationsCharted))
        {
            page.Heading(result.History.Location).Charts(ForecastCharts.Fan("Forecast", result.History, NewCases(result, run.Horizon), run.Horizon, truth));
            AddFit(page, result.History, run.Nonlocal);
        }

        return page;
    }

    /// <summary>For one location, a row for a few horizons. For several, the last horizon of each.</summary>
    public static TextTable Summary(ForecastRun run) => new(
        ["Location", run.Horizon.Period == TargetPeriod.Daily ? "Date" : "Week ending", "Median", "50 % interval", "95 % interval"],
        [.. run.Succeeded.SelectMany(result => NewCases(result, run.Horizon))
            .Where(forecast => forecast.Unit.Horizon == run.Horizon.Count
                || (run.Results.Count == 1 && (run.Horizon.Count <= 7 || forecast.Unit.Horizon == 1 || forecast.Unit.Horizon % 7 == 0)))
            .Select(forecast => new[] { forecast.Unit.Location, forecast.Unit.EndDate.Iso(), Cases(forecast.Median), Interval(forecast, Quantiles.Low50), Interval(forecast, Quantiles.Low95) })]);

    /// <summary>The nonlocal fit of the last months.</summary>
    public static void AddFit(Page page, Data.History history, NonlocalFitOptions options)
    {
        FitData recent = FitData.Of(history.LastDays(FitDays));
        if (Data.Repairs.Total(recent.Counts).Known >= NonlocalFitter.FewestDays)
        {
            new NonlocalResult(recent, options).AddTo(page);
        }
    }

    private static string Cases(double count) => Math.Round(count).Short();

    private static string Interval(QuantileForecast forecast, int lowerLevel) => $"{Cases(forecast.Values[lowerLevel])} – {Cases(forecast.Values[^(lowerLevel + 1)])}";

    private static QuantileForecast[] NewCases(LocationForecast result, Horizon horizon) => [.. result.Forecasts.Where(forecast => forecast.Unit.Target == horizon.Target)];
}
