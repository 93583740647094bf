namespace FudanCcdc.Pipeline.Data;

/// <summary>How much each earlier release says about those to come.</summary>
/// <param name="HalfLife">The periods after which a release counts half.</param>
/// <param name="Weekdays">7 if each weekday has habits of its own, and otherwise 1.</param>
internal sealed record Memory(double HalfLife, int Weekdays)
{
    /// <summary>In weeks or months. The short one serves a file whose habits have just changed.</summary>
    private const double UsualHalfLife = 6;
    private const double ShortHalfLife = 1.5;

    /// <summary>A release on another weekday counts this much.</summary>
    private const double OtherWeekday = 0.004;

    /// <summary>The plainest memory stands, unless another would have left under this share of its errors.</summary>
    private const double ShareToReplace = 0.8;

    /// <summary>Releases count for nothing after this many weeks or months, and memories are judged on fewer.</summary>
    private const int Reach = 26;
    private const int Judged = 6;

    /// <summary>The periods back that are worth looking at.</summary>
    public static int ReachIn(Period period) => Reach * period.InWeekOrMonth;

    /// <summary>The memory that best foretold how the youngest values of the last releases grew.</summary>
    /// <param name="period">That of the counts.</param>
    /// <param name="growth">The whole file's growth, by age and then by periods back.</param>
    public static Memory Choose(Period period, Evidence[][] growth)
    {
        int perWeek = period.InWeekOrMonth;
        Memory[] candidates =
        [
            .. from halfLife in (double[])[UsualHalfLife, ShortHalfLife]
            from weekdays in new[] { 1, perWeek }.Distinct()
            select new Memory(halfLife * perWeek, weekdays),
        ];
        double[] errors = Array.ConvertAll(candidates, memory =>
            growth.Take(perWeek).Sum(steps => memory.Error(steps, Judged * perWeek))
        );
        int best = 0;
        for (int index = 1; index < candidates.Length; index++)
        {
            best = errors[index] < ShareToReplace * errors[best] ? index : best;
        }

        return candidates[best];
    }

    /// <summary>
    /// What some releases, the newest first, say about one that lies so many periods after the newest.
    /// </summary>
    public Evidence Recall(ReadOnlySpan<Evidence> releases, int ahead)
    {
        Evidence sum = default;
        double kept = Math.Pow(0.5, 1 / HalfLife);
        double weight = 1;
        for (int back = 0; back < releases.Length; back++)
        {
            sum += weight * ((back + ahead) % Weekdays == 0 ? 1 : OtherWeekday) * releases[back];

            // A pause in publication makes nothing older.
            weight *= releases[back].Bottom > 0 || releases[back].Top > 0 ? kept : 1;
        }

        return sum;
    }

    private double Error(Evidence[] releases, int judged)
    {
        double sum = 0;
        for (int back = 0; back < Math.Min(judged, releases.Length); back++)
        {
            double expected = Recall(releases.AsSpan(back + 1), ahead: 1).Towards(1, Ladder.NoChangeWeight);
            (double after, double before) = releases[back];
            sum += Math.Abs(after - (expected * before)) / Math.Max(1, expected);
        }

        return sum;
    }
}
