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
    /// <param name="far">The same, from the same day.</param>
    /// <param name="history">What both were made from.</param>
    /// <param name="wanted">Says where the first weeks end.</param>
    public static Prospect Join(Prospect near, Prospect far, History history, Reach wanted)
    {
        if (near.Failure is not null || far.Failure is not null)
        {
            return near.Failure is null && wanted.NeedsAllLeads ? far : near;
        }

        int days = wanted.NearEnd?.DaysAfter(history.LastDay) ?? Horizon.MostDays;
        int keptWeeks = Math.Max(1, (days + Period.DaysInWeek - 1) / Period.DaysInWeek);
        return Join(near.AllowingFor(history.RevisionError), far.AllowingFor(history.RevisionError).Weeks, keptWeeks);
    }

    /// <summary>So many weeks of the near forecast stay as they are.</summary>
    public static Prospect Join(Prospect near, double[][] farWeeks, int keptWeeks)
    {
        double[][] nearWeeks = near.Weeks;
        keptWeeks = Math.Min(keptWeeks, Math.Min(nearWeeks.Length, farWeeks.Length));
        int anchor = keptWeeks - 1;
        double sureness = Math.Pow(Width(farWeeks[anchor]) / Width(nearWeeks[anchor]), 2);
        double fading = FadingWeeks * Math.Clamp(sureness, FastestFading, SlowestFading);
        double[][] weeks =
        [
            .. nearWeeks[..keptWeeks],
            .. Enumerable.Range(0, farWeeks.Length).Skip(keptWeeks).Select(Week),
        ];
        if (!near.Period.IsDay)
        {
            return near with { Ahead = weeks };
        }

        int keptDays = keptWeeks * Period.DaysInWeek;
        return near with
        {
            SevenDays =
            [
                .. near.SevenDays[..keptDays],
                .. new Prospect(Period.Week, weeks).ByDay().SevenDays[keptDays..],
            ],
        };

        double[] Week(int step)
        {
            double kept = Math.Exp((anchor - step) / fading);
            return [.. Enumerable.Range(0, Quantiles.Count).Select(Count).Order()];

            double Count(int level)
            {
                double ratio =
                    (nearWeeks[anchor][level] + LogHistory.Offset) / (farWeeks[anchor][level] + LogHistory.Offset);
                return Math.Max(
                    0,
                    ((farWeeks[step][level] + LogHistory.Offset) * Math.Pow(ratio, kept)) - LogHistory.Offset
                );
            }
        }
    }

    private static double Width(double[] quantiles) =>
        LeastWidth + LogHistory.ToLog(quantiles[Quantiles.High95]) - LogHistory.ToLog(quantiles[Quantiles.Low95]);
}
