namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Tells from its dates how often a series is reported.</summary>
internal static class Rhythms
{
    /// <summary>Fewer steps show no rhythm of their own, and the series follows the rest of its table.</summary>
    private const int FewestSteps = 3;

    /// <summary>
    /// Share of steps that are whole weeks in a weekly series. The rest are changes of reporting day.
    /// </summary>
    private const double ShareOfWeekSteps = 0.9;

    /// <summary>With a larger share of odd dates, there is no weekly rhythm for them to be exceptions to.</summary>
    private const double MostShareOfOddDates = 0.2;

    public static DateOnly[] DatesOf(Report[] reports) =>
        Array.ConvertAll(Vintages.Latest(reports), report => report.Date);

    /// <summary>The longest period whose ends, or whose starts, all these dates can be.</summary>
    public static Period PeriodOf(DateOnly[] dates)
    {
        if (dates.Length > 0 && Array.TrueForAll(dates, date => date.DayOfWeek == dates[0].DayOfWeek))
        {
            return Period.WeekEndingOn(dates[0]);
        }

        return AreMonthly(dates) ? Period.Month : Period.Day;
    }

    /// <summary>Whether dates keep to one day of the month, or to its last, and mostly come a month apart.</summary>
    public static bool AreMonthly(IEnumerable<DateOnly> dates)
    {
        int? day = dates.Select(date => (int?)date.Day).FirstOrDefault();
        if (!dates.All(date => date.Day == day) && !dates.All(date => date == Period.Month.EndOf(date)))
        {
            return false;
        }

        DateOnly[] distinct = [.. dates.Distinct().Order()];
        int neighbours = distinct.Zip(distinct.Skip(1), Period.Month.Between).Count(months => months == 1);
        return neighbours > 0 && 2 * neighbours >= distinct.Length - 1;
    }

    public static bool AreMonthly(Strands strands) =>
        strands.Numbered == PeriodKind.Month
        || AreMonthly(strands.All.SelectMany(strand => strand.Reports).Select(report => report.Date));

    public static bool AreMostlyWeekly(Strands strands)
    {
        if (strands.Numbered == PeriodKind.Week || Vocabulary.WordsOf(strands.CountHeader).Contains("weekly"))
        {
            return true;
        }

        long steps = 0;
        long weekSteps = 0;
        foreach (Strand strand in strands.All)
        {
            int[] own = MendedSteps(DatesOf(strand.Reports));
            steps += own.Length;
            weekSteps += CountWeekSteps(own);
        }

        return AreWeeks(weekSteps, steps);
    }

    /// <summary>Null for a series too short to tell.</summary>
    public static bool? IsWeekly(DateOnly[] dates)
    {
        if (dates.Length <= FewestSteps)
        {
            return null;
        }

        int[] steps = MendedSteps(dates);
        return AreWeeks(CountWeekSteps(steps), steps.Length);
    }

    public static DayOfWeek CommonestWeekday(DateOnly[] dates) =>
        dates.CountBy(date => date.DayOfWeek).MaxBy(pair => pair.Value).Key;

    public static bool IsDaily(DateOnly[] dates) =>
        dates.Length > FewestSteps && 2 * Steps(dates).AsSpan().Count(1) > dates.Length;

    /// <summary>
    /// Where each odd date belongs: one that is off the weekday of the dates around it moves to the nearest such
    /// weekday
    /// that has no report.
    /// </summary>
    public static Dictionary<DateOnly, DateOnly> OddDates(DateOnly[] dates)
    {
        Dictionary<DateOnly, DateOnly> moves = [];
        for (int i = 0; i < dates.Length && dates.Length > FewestSteps; i++)
        {
            if (WeekdayAround(dates, i) is not DayOfWeek usual || usual == dates[i].DayOfWeek)
            {
                continue;
            }

            DateOnly odd = dates[i];
            DateOnly before = odd.AddDays(-((odd.DayOfWeek - usual + 7) % 7));
            DateOnly[] free =
            [
                .. new[] { before, before.AddDays(7) }
                    .Where(date => Array.BinarySearch(dates, date) < 0)
                    .OrderBy(date => Math.Abs(date.DaysAfter(odd))),
            ];
            if (free.Length > 0 && !moves.ContainsValue(free[0]))
            {
                moves[odd] = free[0];
            }
        }

        return moves.Count > MostShareOfOddDates * dates.Length ? [] : moves;
    }

    /// <summary>The weekday that a date's two nearest neighbours share, if they do.</summary>
    private static DayOfWeek? WeekdayAround(DateOnly[] dates, int i)
    {
        int middle = Math.Clamp(i, 1, dates.Length - 2);
        int first = i == middle - 1 ? middle : middle - 1;
        int second = i == middle + 1 ? middle : middle + 1;
        return (dates[second].DayNumber - dates[first].DayNumber) % 7 == 0 ? dates[first].DayOfWeek : null;
    }

    private static bool AreWeeks(long weekSteps, long steps) => steps > 0 && weekSteps >= ShareOfWeekSteps * steps;

    private static int CountWeekSteps(int[] steps)
    {
        int count = 0;
        foreach (int step in steps)
        {
            count += step % 7 == 0 ? 1 : 0;
        }

        return count;
    }

    private static int[] MendedSteps(DateOnly[] dates)
    {
        Dictionary<DateOnly, DateOnly> moves = OddDates(dates);
        return Steps(moves.Count == 0 ? dates : Array.ConvertAll(dates, date => moves.GetValueOrDefault(date, date)));
    }

    private static int[] Steps(DateOnly[] dates)
    {
        var steps = new int[Math.Max(0, dates.Length - 1)];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = dates[i + 1].DayNumber - dates[i].DayNumber;
        }

        return steps;
    }
}
