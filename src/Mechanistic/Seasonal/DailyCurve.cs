namespace FudanCcdc.Mechanistic.Seasonal;

/// <summary>
/// A smooth, positive curve of cases a day under some periods' totals. Noise in reports is not transmission.
/// </summary>
internal static class DailyCurve
{
    /// <summary>
    /// Periods are averaged with their neighbours over about this many days each way, on the log scale.
    /// </summary>
    private const int SmoothingDays = 10;

    /// <param name="totals">In order; NaN where unknown, but not for all.</param>
    /// <param name="lengths">Each period's days.</param>
    /// <param name="floor">Is added to each day's cases, and must be positive.</param>
    public static double[] Under(ReadOnlySpan<double> totals, ReadOnlySpan<int> lengths, double floor)
    {
        var middles = new List<double>(totals.Length);
        var logs = new List<double>(totals.Length);
        int days = 0;
        for (int period = 0; period < totals.Length; days += lengths[period++])
        {
            if (!double.IsNaN(totals[period]))
            {
                middles.Add(days + ((lengths[period] - 1) / 2.0));
                logs.Add(Math.Log(floor + (totals[period] / lengths[period])));
            }
        }

        double[] smoothed = Smoothed(middles, logs);
        var curve = new double[days];
        for (int day = 0, left = 0; day < days; day++)
        {
            while (left < middles.Count - 2 && middles[left + 1] < day)
            {
                left++;
            }

            int right = Math.Min(left + 1, middles.Count - 1);

            // The first and last slopes go on for half a period, but not over a gap.
            double position =
                right == left ? 0 : Math.Clamp((day - middles[left]) / (middles[right] - middles[left]), -0.5, 1.5);
            curve[day] = Math.Exp(double.Lerp(smoothed[left], smoothed[right], position));
        }

        return curve;
    }

    /// <summary>A triangle that narrows at the ends, so that it does not flatten a trend there.</summary>
    private static double[] Smoothed(List<double> middles, List<double> logs)
    {
        var smoothed = new double[logs.Count];
        for (int index = 0; index < smoothed.Length; index++)
        {
            double sum = logs[index];
            double weights = 1;
            for (int away = 1; away <= index && index + away < smoothed.Length; away++)
            {
                double weight = 1 - ((middles[index + away] - middles[index - away]) / (2 * SmoothingDays));
                if (weight <= 0)
                {
                    break;
                }

                sum += weight * (logs[index - away] + logs[index + away]);
                weights += 2 * weight;
            }

            smoothed[index] = sum / weights;
        }

        return smoothed;
    }
}
