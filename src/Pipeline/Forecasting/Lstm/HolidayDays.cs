using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Puts holidays into a daily forecast that has none. The effect that the table's weeks have shown gives a first guess
/// for each day, which the series' own <see cref="DayEffects"/> correct.
/// </summary>
internal sealed class HolidayDays
{
    private const int Week = Period.DaysInWeek;

    /// <summary>A day off is first guessed to keep at least this share, so that it stays positive.</summary>
    private const double LeastFactor = 0.05;

    private readonly double[] effects;
    private readonly double[] shares;

    /// <summary>Each future day's, as far as holidays change any.</summary>
    private readonly DayEffect[] days;

    /// <param name="history">A daily series.</param>
    /// <param name="place">Its readings, whose last step ends on its last day.</param>
    /// <param name="shares">Each weekday's usual share of a week.</param>
    /// <param name="weeks">How many are forecast.</param>
    public HolidayDays(History history, PlaceReadings place, double[] shares, int weeks)
    {
        this.shares = shares;
        int lastStep = place.Steps.Logs.Length - 1;
        HolidayReading[] readings = [.. Enumerable.Range(lastStep, weeks + 1).Select(step => place.Holidays[step])];
        effects = Array.ConvertAll(readings, reading => (double)reading.Effect);
        int touchedWeeks = Array.FindLastIndex(readings, reading => reading.IsKnown > 0);
        if (touchedWeeks < 1)
        {
            days = [];
            return;
        }

        DateOnly last = history.LastDay.AddDays(touchedWeeks * Week);
        DayOff[] listed = [.. place.Table.Grid.Calendar.Between(history.Series.Start, last, history.Location)];
        HashSet<int> leadsOff = [.. listed.Select(day => day.Date.DaysAfter(history.LastDay))];
        double[] guesses = [.. Enumerable.Range(1, touchedWeeks).SelectMany(week => GuessesOf(week, leadsOff))];
        days = new DayEffects(history.Series, listed).From(history.Length, guesses);
    }

    /// <summary>The effect on the log count so many weeks ahead, where week 0 ends on the series' last day.</summary>
    public double EffectOn(int week) => effects[week];

    public Prospect PutInto(Prospect ordinary)
    {
        return days.Length == 0
            ? ordinary
            : ordinary with
            {
                Ahead = [.. ordinary.Ahead.Select((counts, day) => Changed(counts, EffectOnDay(day)))],
                SevenDays = [.. ordinary.SevenDays.Select((counts, day) => Changed(counts, EffectOnWeekUntil(day)))],
            };
    }

    /// <summary>The forecast's error and the factor's are independent, so their sizes add in squares.</summary>
    private static double[] Changed(double[] counts, DayEffect effect)
    {
        if (effect == DayEffect.None)
        {
            return counts;
        }

        double median = counts[Quantiles.Median];

        // Keeping a share of the cases adds the noise of a binomial draw.
        double thinning = Math.Max(0, median * effect.Factor * (1 - effect.Factor));
        double added = Math.Sqrt(Math.Pow(effect.Doubt * median, 2) + thinning);
        return [.. counts.Zip(Quantiles.Deviates, AtLevel).Order()];

        double AtLevel(double count, double deviate)
        {
            // The two errors multiply, so the factor's takes less from a count that is already low.
            double size = count < median ? count / median : 1;
            double distance = double.Hypot(effect.Factor * (count - median), deviate * added * size);
            return Math.Max(0, (effect.Factor * median) + Math.CopySign(distance, deviate));
        }
    }

    private DayEffect EffectOnDay(int day) => day < days.Length ? days[day] : DayEffect.None;

    /// <summary>The mean over its future days, whose doubts are taken to be independent.</summary>
    private DayEffect EffectOnWeekUntil(int last)
    {
        double usual = 0;
        double changed = 0;
        double variance = 0;
        for (int day = Math.Max(0, last + 1 - Week); day <= last; day++)
        {
            double share = shares[day % Week];
            usual += share;
            changed += share * EffectOnDay(day).Factor;
            variance += Math.Pow(share * EffectOnDay(day).Doubt, 2);
        }

        return usual == 0 ? DayEffect.None : new DayEffect(changed / usual, Math.Sqrt(variance) / usual);
    }

    /// <summary>The first guess puts a week's whole effect on its days off, or on every day if it has none.</summary>
    private IEnumerable<double> GuessesOf(int week, HashSet<int> leadsOff)
    {
        int[] leads = [.. Enumerable.Range(((week - 1) * Week) + 1, Week)];
        double ofWeek = Math.Exp(effects[week]);
        double shareOff = shares.Where((_, day) => leadsOff.Contains(leads[day])).Sum();
        double ofDayOff = shareOff == 0 ? 1 : Math.Max(LeastFactor, 1 + ((ofWeek - 1) / shareOff));
        double ofEveryDay = ofWeek / (1 + (shareOff * (ofDayOff - 1)));
        return leads.Select(lead => leadsOff.Contains(lead) ? ofEveryDay * ofDayOff : ofEveryDay);
    }
}
