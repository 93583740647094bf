using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The charts of a <c>compare</c> run.</summary>
internal static class ComparisonCharts
{
    /// <summary>Weeks or months of outcomes shown before the first forecast.</summary>
    private const int LeadIn = 3;

    public static Chart ByHorizon(Comparison comparison, string title, string unit, Func<ScoreRow, double> score)
    {
        var chart = new Chart(title, unit) { XLabel = $"Horizon, {comparison.Plan.Horizon.Period.Name}s" };
        return ScoreCharts.ByHorizon(chart, comparison.Scores, comparison.Overall, score);
    }

    /// <summary>
    /// Fans from origins far enough apart not to overlap. The outcomes alone set the y axis, so every model's chart has
    /// the same one.
    /// </summary>
    public static Chart AgainstTruth(Comparison comparison, ModelForecasts model, CaseFeed feed)
    {
        (IReadOnlyList<DateOnly> origins, Horizon horizon, _, _) = comparison.Plan;
        DateOnly first = horizon.Period.AtLeastAWeek.Shift(horizon.EndDate(origins[0], 1), -LeadIn);
        DateOnly last = horizon.EndDate(origins[^1], horizon.Count);
        double[] x = Chart.Ends(horizon.Period, first, horizon.Period.Between(first, last) + 1);
        double[] happened = Array.ConvertAll(x, day =>
            comparison.Truth.Of(feed.Location, horizon.Target, DateOnly.FromDayNumber((int)day))
        );
        Chart chart = ForecastCharts.ScaledTo(
            happened,
            $"{model.Name}: {feed.Location}",
            comparison.Plan.Label.Axis(horizon.Period)
        );

        IEnumerable<IGrouping<DateOnly, QuantileForecast>> fans = model
            .Forecasts.Where(forecast =>
                forecast.Unit.Location == feed.Location && forecast.Unit.Target == horizon.Target
            )
            .GroupBy(forecast => forecast.Unit.ReferenceDate);
        DateOnly drawnUntil = DateOnly.MinValue;
        foreach (IGrouping<DateOnly, QuantileForecast> fan in fans.Where(fan => fan.Key > drawnUntil))
        {
            double[] ends = [.. fan.Select(forecast => (double)forecast.Unit.EndDate.DayNumber)];
            double[][] levels = [.. fan.Select(forecast => Quantiles.Five(forecast.Values))];
            ForecastCharts.AddFan(chart, ends, levels, labelled: drawnUntil == DateOnly.MinValue);
            drawnUntil = fan.Max(forecast => forecast.Unit.EndDate);
        }

        return chart.Add(Mark.Dots, "What happened", Palette.Ink, x, happened);
    }
}
