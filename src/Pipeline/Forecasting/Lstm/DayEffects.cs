namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>What a holiday multiplies one day's count by.</summary>
/// <param name="Factor">Its estimate.</param>
/// <param name="Doubt">The SD of this year's factor around that.</param>
internal readonly record struct DayEffect(double Factor, double Doubt)
{
    public static DayEffect None => new(1, 0);
}

/// <summary>
/// Learns from a daily series what each day of a holiday does, and the days that catch up after it. The second day of
/// a fair is judged by the second days of earlier fairs, each against its weekday in the ordinary weeks around it.
/// </summary>
internal sealed class DayEffects
{
    private const int Week = Period.DaysInWeek;

    /// <summary>An ordinary day to compare with is sought up to so many weeks away.</summary>
    private const int FurthestWeeks = 3;

    /// <summary>Holidays are taken to vary by this share of their factor, as if so many had been seen to.</summary>
    private const double UsualVariation = 0.3;
    private const double PriorHolidays = 0.25;

    /// <summary>Effects must be this much larger than their noise, in variance, before any is believed.</summary>
    private const double Shrinkage = 2;

    /// <summary>A larger ratio is a backlog of more than the holiday, unless it has come twice.</summary>
    private const double LargestLoneRatio = 4;

    /// <summary>A ratio's variance from counting, times the usual count: 1 from the day, and ½ from its two neighbours.</summary>
    private const double CountingVariance = 1.5;

    private readonly double[] counts;
    private readonly Dictionary<int, HolidayRole> roles;

    /// <param name="series">By day.</param>
    /// <param name="daysOff">From its start to the last day that is asked about.</param>
    public DayEffects(CaseSeries series, IEnumerable<DayOff> daysOff)
    {
        counts = series.SpreadAfterOpening();
        roles = HolidayRole.Of(daysOff, series.Start);
    }

    /// <summary>A daily history whose last weeks are as if they had had no holiday, so that none is taken for a weekday's habit.</summary>
    public static History TakenOutOf(History history, HolidayCalendar calendar)
    {
        DateOnly last = history.LastDay;
        if (
            history.Length == 0
            || !history.Period.IsDay
            || !calendar.Between(last.AddDays(-Window.Days), last, history.Location).Any()
        )
        {
            return history;
        }

        var learnt = new DayEffects(history.Series, calendar.Between(history.Series.Start, last, history.Location));
        double[] ordinary = history.Series.Counts.ToArray();
        int first = Math.Max(0, ordinary.Length - Window.Days);
        DayEffect[] effects = learnt.From(first, [.. Enumerable.Repeat(1.0, ordinary.Length - first)]);
        for (int day = first; day < ordinary.Length; day++)
        {
            double lost = (1 - effects[day - first].Factor) * double.MaxNumber(learnt.UsualCount(day), 0);
            ordinary[day] = ordinary[day] >= 0 ? Math.Max(0, ordinary[day] + lost) : ordinary[day];
        }

        return history.WithCounts(ordinary);
    }

    /// <summary>
    /// Moves first guesses of some days' factors towards what earlier holidays showed, as far as that stands out from
    /// the noise of ordinary days (James-Stein).
    /// </summary>
    /// <param name="first">The first of them, by its days after the series' start.</param>
    /// <param name="guesses">One for each.</param>
    public DayEffect[] From(int first, double[] guesses)
    {
        Evidence?[] evidence = [.. guesses.Select((_, day) => EvidenceOn(first + day))];
        double signal = evidence
            .Zip(guesses)
            .Where(day => day.First is not null)
            .Select(day => Math.Pow(day.First!.Mean - day.Second, 2) - (Shrinkage * day.First.Noise))
            .DefaultIfEmpty()
            .Average();
        return
        [
            .. guesses.Select(
                (guess, day) =>
                    roles.ContainsKey(first + day)
                        ? Corrected(guess, evidence[day], Math.Max(0, signal))
                        : new DayEffect(guess, 0)
            ),
        ];
    }

    private static DayEffect Corrected(double guess, Evidence? seen, double signal)
    {
        if (seen is null)
        {
            return new DayEffect(guess, UsualVariation * guess);
        }

        double trust = signal / (signal + seen.Noise);
        double factor = double.Lerp(guess, seen.Mean, trust);
        double usual = Math.Pow(UsualVariation * factor, 2);
        double variation = double.Lerp(usual, seen.Variation, seen.Count / (seen.Count + PriorHolidays));

        // A guess that the evidence cannot fault may still be wrong by as much as that evidence's noise.
        double error = double.Lerp(Math.Min(usual, seen.Noise), seen.Noise, trust);
        return new DayEffect(factor, Math.Sqrt(variation + error));
    }

    /// <summary>A day off that earlier holidays were too short to have is judged by all their days.</summary>
    private Evidence? EvidenceOn(int day) =>
        roles.TryGetValue(day, out HolidayRole role)
            ? EvidenceOf(other => other == role)
                ?? EvidenceOf(other => role.IsOff && other.IsOff && other.Name == role.Name)
            : null;

    private Evidence? EvidenceOf(Func<HolidayRole, bool> isAlike)
    {
        int[] days = [.. roles.Keys.Where(day => isAlike(roles[day]) && double.IsFinite(RatioOn(day)))];
        if (days.Length == 0)
        {
            return null;
        }

        double[] ratios = Array.ConvertAll(days, RatioOn);
        double largest = Math.Max(LargestLoneRatio, ratios.OrderDescending().ElementAtOrDefault(1));
        ratios = Array.ConvertAll(ratios, ratio => Math.Min(ratio, largest));
        double mean = ratios.Average();
        double between = ratios.Sum(ratio => Math.Pow(ratio - mean, 2)) / Math.Max(1, ratios.Length - 1);
        double ordinary = days.Average(NoiseAround);
        return new Evidence(
            days.Length,
            mean,
            Math.Max(between, ordinary) / days.Length,
            Math.Max(0, between - ordinary)
        );
    }

    /// <summary>The variance of the ratios of the ordinary days in the weeks before a day; at least that of counting.</summary>
    private double NoiseAround(int day)
    {
        double measured = Enumerable
            .Range(day - (FurthestWeeks * Week), FurthestWeeks * Week)
            .Where(other => !roles.ContainsKey(other))
            .Select(other => Math.Pow(RatioOn(other) - 1, 2))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Average();
        return Math.Max(measured, CountingVariance / UsualCount(day));
    }

    /// <summary>Not finite unless ordinary days on both sides are known, since a trend would pass for an effect.</summary>
    private double RatioOn(int day) =>
        IsKnown(day) && OrdinaryCount(day, Week) >= 0 ? counts[day] / UsualCount(day) : double.NaN;

    /// <summary>From its weekday's nearest ordinary counts before and, if it has come, after.</summary>
    private double UsualCount(int day)
    {
        double before = OrdinaryCount(day, -Week);
        return OrdinaryCount(day, Week) is >= 0 and double after ? Math.Sqrt(before * after) : before;
    }

    private double OrdinaryCount(int day, int step)
    {
        for (int other = day + step; Math.Abs(other - day) <= FurthestWeeks * Week; other += step)
        {
            if (IsKnown(other) && !roles.ContainsKey(other))
            {
                return counts[other];
            }
        }

        return double.NaN;
    }

    private bool IsKnown(int day) => (uint)day < counts.Length && counts[day] >= 0;

    /// <summary>What the days of one role have shown.</summary>
    /// <param name="Count">How many they are.</param>
    /// <param name="Mean">Of their ratios to the usual.</param>
    /// <param name="Noise">That mean's variance.</param>
    /// <param name="Variation">The variance between them, beyond that of ordinary days.</param>
    private sealed record Evidence(int Count, double Mean, double Noise, double Variation);
}
