using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The charts of scores that a comparison and a leaderboard share.</summary>
internal static class ScoreCharts
{
    /// <summary>Adds a line for each model.</summary>
    public static Chart ByHorizon(Chart chart, ScoreTable scores, ScoreRow[] models, Func<ScoreRow, double> score)
    {
        foreach ((int index, ScoreRow model) in models.Index())
        {
            ScoreRow[] rows = [.. scores.HorizonsOf(model).Where(row => double.IsFinite(score(row)))];
            if (rows.Length > 0)
            {
                double[] horizons = Array.ConvertAll(rows, row => (double)row.Horizon!);
                chart.Add(
                    index % 2 == 0 ? Mark.Line : Mark.Dashes,
                    model.Model,
                    Palette.At(index),
                    horizons,
                    rows.Select(score)
                );
            }
        }

        return chart;
    }

    public static Chart Coverage(ScoreRow[] models)
    {
        var chart = new Chart("Coverage of the central intervals", "Outcomes inside, %") { XLabel = "Interval, %" };
        chart.Add(Mark.Dashes, "Ideal", Palette.Grey, [0, 100], [0, 100]);
        foreach ((int index, ScoreRow model) in models.Index())
        {
            int[] levels = [.. Enumerable.Range(0, Quantiles.Median).Where(level => model.Coverage(level) >= 0)];
            if (levels.Length > 1)
            {
                double[] widths = [.. levels.Select(level => 100 * (1 - (2 * Quantiles.Levels[level])))];
                chart.Add(
                    Mark.Line,
                    model.Model,
                    Palette.At(index),
                    widths,
                    levels.Select(level => 100 * model.Coverage(level))
                );
            }
        }

        return chart;
    }
}
