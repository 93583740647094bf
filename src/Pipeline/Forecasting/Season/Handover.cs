namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Joins a forecast of the next weeks to one of the season. The first weeks stay as they are. After them, the distance
/// between the two fades, level by level, so that neither the median nor the spread jumps.
/// </summary>
internal static class Handover
{
    /// <summary>The distance falls to 1/e over this many weeks.</summary>
    private const double FadingWeeks = 8;

    /// <param name="near">By day or by week.</param>
    /// <param name="far">By week, from the same day.</param>
    /// <param name="keptWeeks">How many weeks of <paramref name="near"/> stay as they are.</param>
    public static Prospect Join(Prospect near, Prospect far, int keptWeeks)
    {
        double[][] nearWeeks = near.Period.IsDay ? [.. near.SevenDays.Chunk(Period.DaysInWeek).Where(week => week.Length == Period.DaysInWeek).Select(week => week[^1])] : near.Ahead;
        keptWeeks = Math.Min(keptWeeks, Math.Min(nearWeeks.Length, far.Ahead.Length));
        double[][] weeks = [.. nearWeeks[..keptWeeks], .. Enumerable.Range(0, far.Ahead.Length).Skip(keptWeeks).Select(Week)];
        if (!near.Period.IsDay)
        {
            return near with { Ahead = weeks };
        }

        int keptDays = keptWeeks * Period.DaysInWeek;
        return near with { SevenDays = [.. near.SevenDays[..keptDays], .. (far with { Ahead = weeks }).ByDay().SevenDays[keptDays..]] };

        double[] Week(int step)
        {
            int anchor = keptWeeks - 1;
            double kept = Math.Exp(-(step + 1 - keptWeeks) / FadingWeeks);
            return [.. Enumerable.Range(0, Quantiles.Count).Select(Count).Order()];

            double Count(int level)
            {
                double ratio = (nearWeeks[anchor][level] + LogHistory.Offset) / (far.Ahead[anchor][level] + LogHistory.Offset);
                return Math.Max(0, ((far.Ahead[step][level] + LogHistory.Offset) * Math.Pow(ratio, kept)) - LogHistory.Offset);
            }
        }
    }
}
