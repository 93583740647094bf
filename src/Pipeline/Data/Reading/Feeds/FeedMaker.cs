namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Turns a location's reports into its feed, in the period that its own dates show.</summary>
internal sealed class FeedMaker
{
    /// <summary>So many reports a week apart are a rhythm even in a table that lists only days with cases.</summary>
    private const int WeeksBeyondChance = 12;

    private static readonly Vocabulary SevenDays = new("weekly rolling moving 7 seven");

    private readonly Strands strands;
    private readonly CountKind tableKind;
    private readonly Measure measure;
    private readonly ReadOptions options;
    private readonly List<string> notes;
    private readonly AbsentZeros? zeros;
    private readonly bool saysSevenDays;
    private readonly bool isMonthly;

    public FeedMaker(Strands strands, CountKind tableKind, Measure measure, ReadOptions options, List<string> notes)
    {
        this.strands = strands;
        this.tableKind = tableKind;
        this.measure = measure;
        this.options = options;
        this.notes = notes;
        zeros = tableKind == CountKind.Daily && measure == Measure.Count ? AbsentZeros.Find(strands) : null;
        saysSevenDays = SevenDays.In(strands.Subject());
        isMonthly =
            tableKind == CountKind.Monthly || (tableKind == CountKind.Cumulative && Rhythms.AreMonthly(strands));
    }

    public CaseFeed Make(string location, Report[] reports)
    {
        if (isMonthly)
        {
            return new CaseFeed(
                location,
                Finished(ByMonthEnds(location, reports)),
                tableKind,
                Period.Month,
                measure,
                options
            );
        }

        DateOnly[] dates = Rhythms.DatesOf(reports);
        CountKind kind = KindOf(location, dates, reports);
        if (kind == CountKind.Cumulative && AreWeeklyTotalsFromTheStart(reports))
        {
            notes.Add("totals a week apart give each week's new cases");
            return Feed(location, Rises(reports), CountKind.Weekly);
        }

        if (kind == CountKind.Weekly && dates.Length > 0)
        {
            reports = Rhythms.IsDaily(dates) ? EverySeventhDay(reports) : ByWeekEnds(reports, dates);
        }
        else if (zeros is not null)
        {
            notes.Add(
                "only days with cases are listed, so an absent day is a zero (if not, add a row with an empty count)"
            );
            reports = zeros.Fill(reports);
        }

        return Feed(location, reports, kind);
    }

    /// <summary>Weekly counts, and totals a week apart, are held by week if they keep to one weekday.</summary>
    private CaseFeed Feed(string location, Report[] reports, CountKind kind)
    {
        DateOnly[] dates = Rhythms.DatesOf(reports);
        bool areWeeks = kind == CountKind.Weekly || (kind == CountKind.Cumulative && Rhythms.IsWeekly(dates) == true);
        Period period = areWeeks && Rhythms.PeriodOf(dates) is { IsWeek: true } week ? week : Period.Day;
        return new CaseFeed(location, reports, kind, period, measure, options);
    }

    private Report[] ByMonthEnds(string location, Report[] reports)
    {
        DateOnly[] dates = Rhythms.DatesOf(reports);
        foreach ((DateOnly date, DateOnly next) in dates.Zip(dates.Skip(1)))
        {
            if (Period.Month.Between(date, next) == 0)
            {
                throw new InputException(
                    $"{location} has both {date.Iso()} and {next.Iso()} in one month. Leave out --counts monthly."
                );
            }
        }

        notes.Add("each date stands for its whole month, which is dated by its last day");
        return Array.ConvertAll(reports, report => report with { Date = Period.Month.EndOf(report.Date) });
    }

    /// <summary>What was published within a month holds only a part of it.</summary>
    private Report[] Finished(Report[] reports)
    {
        Report[] finished = reports.Filtered(report => !report.HasVintage || report.AsOf >= report.Date);
        if (finished.Length < reports.Length)
        {
            notes.Add("reports from before the end of their own month were left out");
        }

        return finished;
    }

    private static Report[] Rises(Report[] totals) =>
        [.. totals.Select((total, i) => total with { Value = total.Value - (i == 0 ? 0 : totals[i - 1].Value) })];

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

        bool mayBeChance = zeros is not null && dates.Length < WeeksBeyondChance;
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
        if (measure == Measure.Count && reports.All(report => double.IsInteger(report.Value)))
        {
            throw new InputException(
                $"{location} has a row a day, but {LocationNames.Quote(strands.Subject())} marks rolling 7-day sums. "
                    + "Give --counts weekly to use every seventh day, or --counts daily if each is one day's count."
            );
        }
    }

    /// <summary>Rolling sums a week apart do not overlap, so they are weekly counts. The newest is kept.</summary>
    private Report[] EverySeventhDay(Report[] reports)
    {
        notes.Add("daily rows are rolling 7-day sums, of which every seventh is used");
        return Array.FindAll(reports, report => report.Date.DayOfWeek == reports[^1].Date.DayOfWeek);
    }

    private Report[] ByWeekEnds(Report[] reports, DateOnly[] dates)
    {
        Dictionary<DateOnly, DateOnly> moves = Rhythms.OddDates(dates);
        if (moves.Count > 0)
        {
            notes.Add("odd dates were moved to the weekday of the dates around them");
        }

        DayOfWeek weekday = dates.CountBy(date => date.DayOfWeek).MaxBy(pair => pair.Value).Key;
        int days = CountKinds.DaysToWeekEnd(strands, weekday, options, notes);
        return moves.Count == 0 && days == 0 ? reports : Strands.Sorted(Array.ConvertAll(reports, Moved));

        Report Moved(Report report)
        {
            DateOnly end = moves.GetValueOrDefault(report.Date, report.Date).AddDays(days);
            DateOnly asOf = strands.HasDelays ? report.AsOf.AddDays(end.DaysAfter(report.Date)) : report.AsOf;
            return new Report(end, asOf, report.Value);
        }
    }
}
