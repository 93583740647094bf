namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// The highest week or month of one place's season. Lists hold the levels of <see cref="Quantiles.Five"/>.
/// </summary>
/// <param name="Season">The season.</param>
/// <param name="Height">In the file's own unit.</param>
/// <param name="Date">The period's last day.</param>
/// <param name="ChancePassed">The chance that it ended before the reference date.</param>
/// <param name="Unreported">The season's past periods that have no count, and so may hide it.</param>
internal sealed record PeakForecast(
    SeasonWindow Season,
    double[] Height,
    DateOnly[] Date,
    double ChancePassed,
    int Unreported
)
{
    /// <summary>Null for a series with no season.</summary>
    public static PeakForecast? Of(PlaceOutlook place, SamplePaths paths, DateOnly referenceDate)
    {
        if (SeasonWindow.Of(place, referenceDate) is not SeasonWindow season)
        {
            return null;
        }

        double[][] ahead = SamplePaths.Alone(place, place.IndexOf(season.Last) + 1);
        (double[] heights, int[] periods) = Highest(paths.WithPast(place, season.First, ahead, SamplePaths.UsualCount));
        DateOnly[] dates = [.. periods.Order().Select(period => place.Period.EndOf(season.First, period))];
        return new PeakForecast(
            season,
            Array.ConvertAll(Quantiles.Five(DrawQuantiles.Of(heights)), height =>
                place.Output(place.AsReported(height), place.Period)
            ),
            Array.ConvertAll(Quantiles.Five(Quantiles.Levels), level => dates[(int)(level * dates.Length)]),
            (double)dates.Count(date => date < referenceDate) / dates.Length,
            PastDraws.Unreported(place, season.First)
        );
    }

    /// <summary>
    /// Each path's highest count, and the first period that has it. An unknown period is never the highest.
    /// </summary>
    public static (double[] Heights, int[] Periods) Highest(double[][] byPeriod)
    {
        var heights = new double[byPeriod[0].Length];
        var periods = new int[heights.Length];
        Array.Fill(heights, -1);
        foreach ((int period, double[] counts) in byPeriod.Index())
        {
            for (int path = 0; path < counts.Length; path++)
            {
                if (counts[path] > heights[path])
                {
                    (heights[path], periods[path]) = (counts[path], period);
                }
            }
        }

        return (heights, periods);
    }
}
