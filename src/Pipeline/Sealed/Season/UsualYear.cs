namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// What a place's earlier years say of each period from a year back to a year ahead, on the log scale. Periods are
/// counted from the last, which is 0. One that no earlier year reported gets the last year's mean.
/// </summary>
internal sealed class UsualYear
{
    private const int MostYears = 10;

    /// <summary>A year counts this share of the next in the mean.</summary>
    private const float YearlyDiscount = 0.85f;
    private const int YearsOfMedian = 7;

    /// <summary>Weeks are smoothed by a triangle that reaches this far each way. Months need none.</summary>
    private const int SmoothingWeeks = 2;

    private readonly float[] smoothed;
    private readonly Entry[] entries;

    public UsualYear(LogHistory history)
    {
        Periods = history.Period.InYear;
        smoothed = Smooth(history);
        float lastYearsMean = history.MeanLog(0, Periods);
        int[] yearsBack =
        [
            .. Enumerable.Range(1, MostYears).Select(year => (int)Math.Round(year * history.Period.PerYear)),
        ];
        entries = new Entry[(2 * Periods) + 1];
        Span<float> years = stackalloc float[MostYears];
        for (int lead = -Periods; lead <= Periods; lead++)
        {
            int known = 0;
            float sum = 0;
            float weights = 0;
            float weight = 1;
            foreach (int back in yearsBack)
            {
                weight *= YearlyDiscount;
                if (float.IsFinite(Smoothed(back - lead)))
                {
                    years[known] = Smoothed(back - lead);
                    sum += weight * years[known++];
                    weights += weight;
                }
            }

            entries[Periods + lead] =
                known == 0 ? new Entry(lastYearsMean, 0, lastYearsMean, lastYearsMean, lastYearsMean, 0)
                : lead < 0 ? new Entry(sum / weights, known, 0, 0, 0, 0)
                : Describe(sum / weights, years[..known]);
        }
    }

    /// <summary>The periods of a year: 52 or 12.</summary>
    public int Periods { get; }

    /// <summary>A past period has only its mean and its number of years.</summary>
    public Entry this[int lead] => entries[Periods + Math.Min(lead, Periods)];

    /// <summary>The place's own smoothed log, some periods back; NaN if nothing near it is known.</summary>
    public float Smoothed(int back) => back < smoothed.Length ? smoothed[back] : float.NaN;

    private static Entry Describe(float mean, Span<float> newestFirst)
    {
        float lastYear = newestFirst[0];
        float yearBefore = newestFirst[Math.Min(1, newestFirst.Length - 1)];
        Span<float> recent = newestFirst[..Math.Min(YearsOfMedian, newestFirst.Length)];
        recent.Sort();
        float median = (recent[(recent.Length - 1) / 2] + recent[recent.Length / 2]) / 2;
        float distances = 0;
        foreach (float year in recent)
        {
            distances += Math.Abs(year - median);
        }

        float spread = distances / Math.Max(1, recent.Length - 1);
        return new Entry(mean, newestFirst.Length, median, lastYear, yearBefore, spread);
    }

    /// <summary>Newest first.</summary>
    private static float[] Smooth(LogHistory history)
    {
        int reach = history.Period.IsMonth ? 0 : SmoothingWeeks;
        ReadOnlySpan<float> logs = history.Logs;
        ReadOnlySpan<double> counts = history.Counts.Span;
        var values = new float[logs.Length];
        for (int index = 0; index < logs.Length; index++)
        {
            float sum = 0;
            float weights = 0;
            bool anyIsKnown = false;
            for (int near = Math.Max(0, index - reach); near <= Math.Min(logs.Length - 1, index + reach); near++)
            {
                int weight = reach + 1 - Math.Abs(near - index);
                sum += weight * logs[near];
                weights += weight;
                anyIsKnown |= !double.IsNaN(counts[near]);
            }

            values[^(index + 1)] = anyIsKnown ? sum / weights : float.NaN;
        }

        return values;
    }

    /// <summary>One time of year, over the earlier years that reported it.</summary>
    internal readonly record struct Entry(
        float Mean,
        int Years,
        float Median,
        float LastYear,
        float YearBefore,
        float Spread
    );
}
