namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Guesses what one location's numbers count, from the table's kind and the location's own dates.</summary>
internal sealed partial class PeriodGuess(
    Strands strands,
    CountKind tableKind,
    Measure measure,
    bool absentDaysAreZero,
    ReadOptions options,
    ReadingNotes notes
)
{
    /// <summary>So many reports a week apart are a rhythm even in a table that lists only days with cases.</summary>
    private const int WeeksBeyondChance = 12;

    private static readonly Vocabulary SevenDays = new("weekly rolling moving 7 seven");

    private readonly bool saysSevenDays = SevenDays.In(strands.Subject());

    public bool IsMonthly { get; } =
        tableKind == CountKind.Monthly || (tableKind == CountKind.Cumulative && Rhythms.AreMonthly(strands));

    public PeriodRule For(string location, Report[] reports)
    {
        if (IsMonthly)
        {
            return new PeriodRule(tableKind);
        }

        DateOnly[] dates = Rhythms.DatesOf(reports);
        var rule = new PeriodRule(KindOf(location, dates, reports));
        if (rule.Counts == CountKind.Cumulative && AreWeeklyTotalsFromTheStart(reports))
        {
            notes.Add("totals a week apart give each week's new cases");
            return rule with { RisesAreWeeks = true };
        }

        if (
            rule.Counts == CountKind.Daily
            && measure == Measure.Count
            && LastDays().Match(strands.Subject()) is { Success: true } window
        )
        {
            notes.Contradict(
                $"each number is read as one day's cases, though it is labelled '{window.Value}'. Choose a "
                    + "count of one day, or a running total"
            );
        }

        if (rule.Counts != CountKind.Weekly || dates.Length == 0)
        {
            return rule;
        }

        if (Rhythms.IsDaily(dates))
        {
            notes.Add("daily rows are rolling 7-day sums, of which every seventh is used");
            return rule with { AreRollingSums = true };
        }

        WarnIfNeverNeighbours(dates);
        DayOfWeek weekday = Rhythms.CommonestWeekday(dates);
        return rule with { Weekday = weekday, WeekDate = CountKinds.WeekDateOf(strands, weekday, options, notes) };
    }

    /// <summary>A rolling sum over more than a week, such as "in the last 21 days".</summary>
    [GeneratedRegex(@"(?:last|past|previous)[ _][1-9][0-9][ _]days", RegexOptions.IgnoreCase)]
    private static partial Regex LastDays();

    private void WarnIfNeverNeighbours(DateOnly[] dates)
    {
        int[] steps = [.. dates.Zip(dates.Skip(1), (before, after) => after.DaysAfter(before))];
        if (
            options.Counts is null
            && steps.Length >= WeeksBeyondChance / 2
            && steps.Min() > Period.DaysInWeek
            && steps.Distinct().Count() == 1
        )
        {
            notes.Warn(
                $"its rows are {steps[0]} days apart, and each is taken for one week's count. "
                    + "If each covers all those days, give running totals"
            );
        }
    }

    /// <summary>
    /// Only then is every rise one week's cases. A large first total may hold earlier weeks, and so do the totals that
    /// --from keeps.
    /// </summary>
    private bool AreWeeklyTotalsFromTheStart(Report[] reports) =>
        options is { Counts: null, From: null }
        && reports is [{ HasVintage: false } first, Report second, _, _, ..]
        && first.Value <= second.Value - first.Value
        && reports.Zip(reports.Skip(1)).All(pair => pair.Second.Date.DaysAfter(pair.First.Date) == 7);

    private CountKind KindOf(string location, DateOnly[] dates, Report[] reports)
    {
        if (options.Counts is not null || tableKind == CountKind.Cumulative || strands.Numbered is not null)
        {
            return tableKind;
        }

        if (saysSevenDays && Rhythms.IsDaily(dates))
        {
            CheckNotRollingSums(location, reports);
            notes.Add("daily values are rolling 7-day figures, which lag the days that they describe");
            return CountKind.Daily;
        }

        bool mayBeChance = absentDaysAreZero && dates.Length < WeeksBeyondChance;
        if (tableKind == CountKind.Daily && !mayBeChance && Rhythms.IsWeekly(dates) == true)
        {
            notes.Add("locations whose dates are whole weeks apart are weekly");
            return CountKind.Weekly;
        }

        if (tableKind == CountKind.Weekly && Rhythms.IsDaily(dates))
        {
            notes.Add("locations with a row a day are daily");
            return CountKind.Daily;
        }

        return tableKind;
    }

    /// <summary>Averages have fractions and are of a day's size. Sums are whole and seven times too large.</summary>
    private void CheckNotRollingSums(string location, Report[] reports)
    {
        if (measure.AddsUpOverPlaces() && reports.All(report => double.IsInteger(report.Value)))
        {
            throw Remedy.Offer(
                $"{location} has a row a day, but {LocationNames.Quote(strands.Subject())} marks rolling 7-day sums. "
                    + "Give --counts weekly to use every seventh day, or --counts daily if each is one day's count.",
                "--counts",
                "weekly"
            );
        }
    }
}
