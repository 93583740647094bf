using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>Forecasts drawn against the counts.</summary>
internal static class ForecastCharts
{
    public static Chart Empty(string title, Horizon horizon) => new(title, $"New cases a {horizon.PeriodName}");

    /// <summary>The recent past, the fan, and what happened where that is known.</summary>
    public static Chart Fan(string title, History history, IReadOnlyList<QuantileForecast> forecasts, Horizon horizon, Truth truth)
    {
        Chart chart = AddFan(Empty(title, horizon), forecasts, labelled: true);
        (DateOnly[] dates, double[] counts) = Recent(history, horizon);
        return chart.Add(Mark.Dots, "Reported", Palette.Ink, Positions(dates), counts)
            .Add(Mark.Rings, "What happened", Palette.Vermilion, Positions(forecasts.Select(forecast => forecast.Unit.EndDate)), forecasts.Select(forecast => truth.Of(forecast.Unit)));
    }

    public static Chart AddFan(Chart chart, IReadOnlyList<QuantileForecast> forecasts, bool labelled)
    {
        double[] x = Positions(forecasts.Select(forecast => forecast.Unit.EndDate));
        return chart.Band(labelled ? "95 %" : null, Palette.Blue, 0.16, x, Level(Quantiles.Low95), Level(Quantiles.High95))
            .Band(labelled ? "50 %" : null, Palette.Blue, 0.32, x, Level(Quantiles.Low50), Level(Quantiles.High50))
            .Add(Mark.Line, labelled ? "Median" : null, Palette.Blue, x, Level(Quantiles.Median));

        IEnumerable<double> Level(int level) => forecasts.Select(forecast => forecast.Values[level]);
    }

    /// <summary>The last 8 weeks by day, or the last 16 whole weeks.</summary>
    public static (DateOnly[] Dates, double[] Counts) Recent(History history, Horizon horizon)
    {
        var known = new Truth([new CaseFeed(history.Series)]);
        DateOnly[] dates = horizon.Period == TargetPeriod.Daily
            ? [.. Enumerable.Range(-55, 56).Select(history.LastDay.AddDays)]
            : [.. Enumerable.Range(-16, 16).Select(week => history.LastDay.AddDays(1).WeekEnd().AddDays(7 * week))];
        return (dates, Array.ConvertAll(dates, date => known.Of(history.Location, horizon.Target, date)));
    }

    public static double[] Positions(IEnumerable<DateOnly> dates) => [.. dates.Select(date => (double)date.DayNumber)];
}
