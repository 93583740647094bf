namespace FudanCcdc.Pipeline.Features;

/// <summary>
/// What a daily forecast has for each lead: that day's count, and the sum of the future days in the week that ends on
/// it. Each is log((1 + count) / (1 + baseline)), where the baseline repeats the latest week with its weekday pattern.
/// </summary>
internal static class Targets
{
    /// <summary>Four weeks ahead, from a feed that is up to two weeks late.</summary>
    public const int LongestLead = 42;

    /// <summary>The days come first, then the weeks.</summary>
    public const int Count = 2 * LongestLead;

    /// <summary>The log of about 160,000 times the baseline, past which no outbreak grows in six weeks.</summary>
    private const double LargestLogRatio = 12;

    public static IReadOnlyList<int> Leads { get; } =
    [.. Enumerable.Range(0, Count).Select(target => (target % LongestLead) + 1)];

    public static IReadOnlyList<float> Scales { get; } =
    [.. Leads.Select((lead, target) => target < LongestLead ? UsualErrorOfDay(lead) : UsualErrorOfWeek(lead))];

    /// <summary>The usual SD of the log error in a day's count, so many days ahead.</summary>
    public static float UsualErrorOfDay(int lead) => 0.3f + (0.02f * lead);

    public static float UsualErrorOfWeek(int lead) => 0.15f + (0.02f * lead);

    public static double[] Baselines(Window window)
    {
        double[] pattern = window.ReportingPattern();
        return WithWeeks([.. Enumerable.Range(0, LongestLead).Select(day => window.LatestWeek * pattern[day % 7])]);
    }

    /// <summary>The targets of a window, given the counts that followed it. Unknown or negative ones are NaN.</summary>
    public static float[] Encode(Window window, ReadOnlySpan<double> future) => Encode(Baselines(window), future);

    /// <summary>The same against any baselines.</summary>
    public static float[] Encode(double[] baselines, ReadOnlySpan<double> future)
    {
        var days = new double[LongestLead];
        Array.Fill(days, double.NaN);
        future[..Math.Min(future.Length, LongestLead)].CopyTo(days);
        double[] actual = WithWeeks(days);
        var targets = new float[Count];
        for (int target = 0; target < Count; target++)
        {
            targets[target] = actual[target] >= 0 ? LogRatio(actual[target], baselines[target]) : float.NaN;
        }

        return targets;
    }

    /// <summary>
    /// The count that a target stands for. Past <see cref="LargestLogRatio"/> the exponential goes on as its tangent,
    /// so that quantiles stay finite and never pile up at a ceiling.
    /// </summary>
    public static double Decode(double target, double baseline)
    {
        double excess = Math.Max(0, target - LargestLogRatio);
        double ratio = Math.Exp(Math.Min(target, LargestLogRatio)) * (1 + excess);
        return Math.Max(0, ((1 + baseline) * ratio) - 1);
    }

    /// <summary>A log ratio that stays finite at zero. A larger offset damps the noise of small counts more.</summary>
    public static float LogRatio(double top, double bottom, double offset = 1) =>
        MathF.Log((float)((top + offset) / (bottom + offset)));

    /// <summary>Appends to daily values the sum of the last seven at each lead.</summary>
    public static double[] WithWeeks(double[] days)
    {
        var all = new double[Count];
        days.CopyTo(all, 0);
        for (int lead = 1; lead <= LongestLead; lead++)
        {
            for (int day = Math.Max(0, lead - 7); day < lead; day++)
            {
                all[LongestLead + lead - 1] += days[day];
            }
        }

        return all;
    }
}
