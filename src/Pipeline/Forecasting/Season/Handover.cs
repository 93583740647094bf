namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Joins a forecast of the next weeks to one of the season. The first weeks stay as they are. After them, the distance
/// between the two fades, level by level, so that neither the median nor the spread jumps.
/// </summary>
internal static class Handover
{
    /// <summary>
    /// The distance falls to 1/e over this many weeks if the two are equally sure where they meet. That is multiplied
    /// by the ratio of their variances, within these limits.
    /// </summary>
    private const double FadingWeeks = 8;
    private const double FastestFading = 0.3;
    private const double SlowestFading = 2;
    private const double LeastWidth = 0.05;

    /// <param name="near">By day or by week.</param>
    /// <param name="far">By week, from the same day.</param>
    /// <param name="keptWeeks">How many weeks of <paramref name="near"/> stay as they are.</param>
    public static Prospect Join(Prospect near, Prospect far, int keptWeeks)
    {
        double[][] nearWeeks = near.Period.IsDay
            ?
            [
                .. near
                    .SevenDays.Chunk(Period.DaysInWeek)
                    .Where(week => week.Length == Period.DaysInWeek)
                    .Select(week => week[^1]),
            ]
            : near.Ahead;
        keptWeeks = Math.Min(keptWeeks, Math.Min(nearWeeks.Length, far.Ahead.Length));
        int anchor = keptWeeks - 1;
        double sureness = Math.Pow(Width(far.Ahead[anchor]) / Width(nearWeeks[anchor]), 2);
        double fading = FadingWeeks * Math.Clamp(sureness, FastestFading, SlowestFading);
        double[][] weeks =
        [
            .. nearWeeks[..keptWeeks],
            .. Enumerable.Range(0, far.Ahead.Length).Skip(keptWeeks).Select(Week),
        ];
        if (!near.Period.IsDay)
        {
            return near with { Ahead = weeks };
        }

        int keptDays = keptWeeks * Period.DaysInWeek;
        return near with
        {
            SevenDays = [.. near.SevenDays[..keptDays], .. (far with { Ahead = weeks }).ByDay().SevenDays[keptDays..]],
        };

        double[] Week(int step)
        {
            double kept = Math.Exp((anchor - step) / fading);
            return [.. Enumerable.Range(0, Quantiles.Count).Select(Count).Order()];

            double Count(int level)
            {
                double ratio =
                    (nearWeeks[anchor][level] + LogHistory.Offset) / (far.Ahead[anchor][level] + LogHistory.Offset);
                return Math.Max(
                    0,
                    ((far.Ahead[step][level] + LogHistory.Offset) * Math.Pow(ratio, kept)) - LogHistory.Offset
                );
            }
        }
    }

    private static double Width(double[] quantiles) =>
        LeastWidth + LogHistory.ToLog(quantiles[Quantiles.High95]) - LogHistory.ToLog(quantiles[Quantiles.Low95]);
}
