using FudanCcdc.Pipeline.Forecasting;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>When a season's epidemic begins: with the first of two weeks in a row above its threshold, or one month.</summary>
/// <param name="Called">The last day of that period, if it has come.</param>
/// <param name="Chance">That it will have come by the end of the horizon; NaN for a forecast by day.</param>
/// <param name="Median">The median of its date, unless that lies past the season or the forecast is by day.</param>
internal sealed record Onset(DateOnly? Called, double Chance, DateOnly? Median)
{
    /// <summary>An epidemic goes on for as long as another week adds this share of the season's cases.</summary>
    private const double LeastShareOfWeek = 0.028;

    /// <summary>The highest weeks before the earlier epidemics that the threshold rests on, over all seasons.</summary>
    private const int WeeksBefore = 30;

    /// <summary>The threshold is their one-sided 95 % limit.</summary>
    private const double Deviations = 1.645;

    /// <summary>
    /// The epidemic threshold of the moving epidemic method (Vega et al. 2013), as a count. NaN unless two earlier
    /// seasons had an epidemic, and reports before it.
    /// </summary>
    public static double ThresholdOf(double[][] seasons, Period period)
    {
        double weeks = period.UsualWeeks;
        double[][] before =
        [
            .. seasons
                .Select(season => BeforeEpidemic(season, LeastShareOfWeek * weeks))
                .Where(counts => counts.Length > 0),
        ];
        if (before.Length < Intensity.FewestSeasons)
        {
            return double.NaN;
        }

        // With few seasons, the method's own number would take in the whole summer.
        int each = Math.Max(
            1,
            (int)Math.Round(WeeksBefore / weeks / Math.Max(before.Length, Intensity.SeasonsOfAFirmScale))
        );
        (double mean, double deviation) = before
            .SelectMany(counts => counts.OrderDescending().Take(each))
            .MeanStandardDeviation();
        return mean + (Deviations * deviation);
    }

    /// <param name="seasons">The place's past.</param>
    /// <param name="place">Its forecast.</param>
    /// <param name="threshold">As a count.</param>
    public static Onset Of(PastSeasons seasons, PlaceOutlook place, double threshold)
    {
        Period period = seasons.Period;
        double[] own = seasons.Counts[0];
        if (FirstRun(own, threshold, period) is >= 0 and int called)
        {
            DateOnly date = period.EndOf(seasons.First, called);
            return new Onset(date, Chance: 1, date);
        }

        if (place.Period != period)
        {
            return new Onset(Called: null, double.NaN, Median: null);
        }

        // A season that has not begun yet has only periods ahead.
        int known = -place.IndexOf(seasons.First);
        double[][] ahead = [.. SamplePaths.Alone(place, own.Length - known).Skip(-known)];
        int[] onsets =
        [
            .. Enumerable
                .Range(0, SamplePaths.UsualCount)
                .Select(path =>
                    FirstRun([.. own.Take(known), .. ahead.Select(counts => counts[path])], threshold, period)
                )
                .Select(onset => onset < 0 ? int.MaxValue : onset)
                .Order(),
        ];
        int median = onsets[onsets.Length / 2];
        double chance = (double)onsets.Count(onset => onset < known + place.InHorizon) / onsets.Length;
        return new Onset(Called: null, chance, median == int.MaxValue ? null : period.EndOf(seasons.First, median));
    }

    /// <summary>The period in which some counts' epidemic begins; −1 if it does not.</summary>
    public static int FirstRun(double[] counts, double threshold, Period period)
    {
        int inRow = period.IsMonth ? 1 : 2;
        int above = 0;
        int last = Array.FindIndex(counts, count => (above = count > threshold ? above + 1 : 0) == inRow);
        return last < 0 ? -1 : last + 1 - inRow;
    }

    /// <summary>The epidemic is the stretch with most cases, at the length at which one period more adds too few.</summary>
    private static double[] BeforeEpidemic(double[] season, double leastShare)
    {
        double[] totals = new double[season.Length + 1];
        for (int index = 0; index < season.Length; index++)
        {
            totals[index + 1] = totals[index] + double.MaxNumber(season[index], 0);
        }

        (int Start, double Cases) epidemic = (0, 0);
        for (int length = 1; length <= season.Length; length++)
        {
            (int Start, double Cases) longer = Enumerable
                .Range(0, season.Length + 1 - length)
                .Select(start => (start, Cases: totals[start + length] - totals[start]))
                .MaxBy(stretch => stretch.Cases);
            if (longer.Cases - epidemic.Cases <= leastShare * totals[^1])
            {
                break;
            }

            epidemic = longer;
        }

        return Array.FindAll(season[..epidemic.Start], count => count >= 0);
    }
}
