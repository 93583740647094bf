namespace FudanCcdc.Pipeline.Data;

/// <summary>
/// A history as weekly or monthly totals and their logs, ending with a known period. Like a <see cref="History"/>, it
/// can only be cut shorter and holds nothing later. Periods are counted back from the last, which is period 0.
/// </summary>
internal readonly struct LogHistory
{
    /// <summary>Added to counts before taking logs, to damp the noise of small ones.</summary>
    public const double Offset = 2;

    private readonly ReadOnlyMemory<float> logs;

    private LogHistory(Period period, DateOnly lastDay, ReadOnlyMemory<double> counts, ReadOnlyMemory<float> logs)
    {
        Period = period;
        LastDay = lastDay;
        Counts = counts;
        this.logs = logs;
    }

    public Period Period { get; }

    /// <summary>The day on which the last period ends.</summary>
    public DateOnly LastDay { get; }

    /// <summary>Oldest first. NaN is a period without a report, or with a negative total.</summary>
    public ReadOnlyMemory<double> Counts { get; }

    /// <summary>How far the last period's log may still be from its final value, on average. A cut resets it.</summary>
    public float RevisionError { get; init; }

    public int Length => Counts.Length;

    public double Latest => Counts.Span[^1];

    /// <summary>log(count + 2), oldest first. A gap is bridged by a straight line.</summary>
    public ReadOnlySpan<float> Logs => logs.Span;

    /// <summary>Weeks and months stay as they are. Days are summed into weeks that end on the last of them.</summary>
    public static LogHistory Of(History history)
    {
        CaseSeries series = history.Series.ByWeek();
        double[] totals = series.Spread();
        for (int index = 0; index < totals.Length; index++)
        {
            bool isUsable = totals[index] >= 0 && !(index == 0 && series.OpensWithTotal);
            totals[index] = isUsable ? Math.Round(totals[index], 6) : double.NaN;
        }

        LogHistory logs = Of(series.Period, history.LastDay, totals);
        return logs.LastDay == history.LastDay ? logs with { RevisionError = (float)history.RevisionError } : logs;
    }

    public static LogHistory OfWeeks(DateOnly lastDay, double[] totals) =>
        Of(Period.WeekEndingOn(lastDay), lastDay, totals);

    public static LogHistory Of(Period period, DateOnly lastDay, double[] totals)
    {
        int first = Array.FindIndex(totals, total => !double.IsNaN(total));
        ReadOnlyMemory<double> known = totals.AsMemory(first < 0 ? totals.Length : first);
        ReadOnlySpan<double> counts = known.Span;
        var logs = new float[counts.Length];
        for (int index = 0, before = 0; index < counts.Length; index++)
        {
            if (!double.IsNaN(counts[index]))
            {
                logs[index] = ToLog(counts[index]);
                for (int between = before + 1; between < index; between++)
                {
                    logs[between] = float.Lerp(logs[before], logs[index], (float)(between - before) / (index - before));
                }

                before = index;
            }
        }

        return new LogHistory(period, lastDay, known, logs).Until(lastDay);
    }

    /// <summary>The newest day that any of some places has. One with no report yet has no say.</summary>
    public static DateOnly LastDayOf(IEnumerable<LogHistory> places) =>
        places
            .Where(place => place.Length > 0)
            .Select(place => place.LastDay)
            .DefaultIfEmpty(places.First().LastDay)
            .Max();

    public static float ToLog(double count) => (float)Math.Log(count + Offset);

    public static double ToCount(double log) => Math.Max(0, Math.Exp(log) - Offset);

    /// <summary>The log of a period; that of the first period for any earlier one.</summary>
    public float Log(int back) => Logs[Math.Max(0, Length - 1 - back)];

    /// <summary>The mean log from so many periods back to just before so many, as far as there are any.</summary>
    public float MeanLog(int from, int to)
    {
        from = Math.Min(from, Length - 1);
        to = Math.Clamp(to, from + 1, Length);
        return System.Numerics.Tensors.TensorPrimitives.Sum(Logs[^to..^from]) / (to - from);
    }

    /// <summary>The change in the log from the period before.</summary>
    public float Growth(int back) => Log(back) - Log(back + 1);

    public bool IsKnown(int back) => back < Length && !double.IsNaN(Counts.Span[Length - 1 - back]);

    /// <summary>The count of the period that holds a day; NaN if it is not known.</summary>
    public double On(DateOnly day)
    {
        int back = Period.Between(day, LastDay);
        return day <= LastDay && back < Length ? Counts.Span[Length - 1 - back] : double.NaN;
    }

    /// <summary>The change from the end of an earlier cut to some periods after it; NaN if not known.</summary>
    public float ChangeAfter(LogHistory past, int lead) => ToLog(On(past.EndOf(lead))) - past.Log(0);

    /// <summary>The last day of the period so many after the last.</summary>
    public DateOnly EndOf(int later) => Period.EndOf(LastDay, later);

    /// <summary>The counts of the last periods, oldest first, with gaps bridged.</summary>
    public double[] Filled(int periods)
    {
        var counts = new double[periods];
        for (int back = 0; back < periods; back++)
        {
            counts[^(back + 1)] = ToCount(Log(back));
        }

        return counts;
    }

    /// <summary>The periods that end by a day, without the unreported ones at the end.</summary>
    public LogHistory Until(DateOnly day)
    {
        int dropped = Math.Clamp(Period.Between(day.AddDays(1), LastDay) + 1, 0, Length);
        while (dropped < Length && !IsKnown(dropped))
        {
            dropped++;
        }

        return dropped == 0 ? this : new LogHistory(Period, EndOf(-dropped), Counts[..^dropped], logs[..^dropped]);
    }

    public LogHistory Last(int periods)
    {
        periods = Math.Min(periods, Length);
        while (periods > 0 && !IsKnown(periods - 1))
        {
            periods--;
        }

        return new LogHistory(Period, LastDay, Counts[^periods..], logs[^periods..]) { RevisionError = RevisionError };
    }

    /// <summary>A copy whose last periods are multiplied by some factors, the last period's first.</summary>
    public LogHistory Scaled(ReadOnlySpan<double> factors)
    {
        double[] counts = Counts.ToArray();
        float[] scaledLogs = logs.ToArray();
        for (int back = 0; back < factors.Length; back++)
        {
            if (IsKnown(back))
            {
                counts[^(back + 1)] *= factors[back];
                scaledLogs[^(back + 1)] = ToLog(counts[^(back + 1)]);
            }
        }

        return new LogHistory(Period, LastDay, counts, scaledLogs);
    }
}
