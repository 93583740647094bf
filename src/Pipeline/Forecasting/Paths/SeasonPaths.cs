using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Carries a path on past the network's reach, by the nonlocal model with a seasonal β. Each path uses up its own
/// susceptibles, so one that runs high peaks and falls.
/// </summary>
internal static class SeasonPaths
{
    /// <summary>SD of the weekly growth that the fit does not explain, and the weeks that it lasts.</summary>
    private const double UnexplainedGrowth = 0.13;
    private const double MemoryWeeks = 3;

    /// <summary>SD of a week's reporting error on the log scale.</summary>
    private const double WeeklyNoise = 0.1;

    /// <summary>Growth is braked by this much for each unit of the log above the highest week yet.</summary>
    private const double Brake = 0.3;

    /// <summary>The weeks that follow <paramref name="path"/>, which itself follows the history.</summary>
    public static double[] Continue(
        SeasonalTransmission fit,
        LogHistory history,
        double[] path,
        int weeks,
        Random random
    )
    {
        double[] totals = [.. history.Counts.Span, .. path];
        double highest = LogHistory.ToLog(totals.Where(double.IsFinite).Max());
        double[] projected = fit.Project(totals, random.Drift(weeks, UnexplainedGrowth, MemoryWeeks), path.Length);
        double lowered = 0;
        for (int week = 0; week < weeks; week++)
        {
            double log = LogHistory.ToLog(projected[week]);

            // A short file cannot show that waves end, and its fit alone would grow for ever.
            lowered += Brake * Math.Max(0, log - lowered - highest);
            projected[week] = LogHistory.ToCount(log - lowered + random.Gaussian(WeeklyNoise));
        }

        return projected;
    }
}
