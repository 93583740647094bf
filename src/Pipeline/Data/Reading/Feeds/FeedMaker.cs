namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Turns a location's reports into its feed, by its rule.</summary>
internal sealed class FeedMaker(Strands strands, Meaning meaning, ReadOptions options, ReadingNotes notes)
{
    private AbsentZeros Zeros => field ??= AbsentZeros.In(strands);

    /// <summary>See <see cref="CaseFeed.MeasureOn"/>.</summary>
    public Func<DateOnly, Measure>? MeasureOn { get; init; }

    public CaseFeed Make(PlacePath path, Report[] reports, PeriodRule rule)
    {
        CountKind kind = rule.RisesAreWeeks && options.From is null ? CountKind.Weekly : rule.Counts;
        int daysToEnd = rule.WeekDate == WeekDate.Start ? Repairs.OtherDaysOfWeek : 0;
        reports = rule switch
        {
            _ when meaning.IsMonthly => Finished(ByMonthEnds(path.Name, reports)),
            _ when kind != rule.Counts => Rises(reports),
            { AreRollingSums: true } => EverySeventhDay(reports),
            { Counts: CountKind.Weekly } => ByWeekEnds(reports, daysToEnd),
            _ => reports,
        };
        Period period = PeriodOf(reports, kind);
        if (HasZeros(kind, period))
        {
            notes.Add($"a {period.Name} with no row is a zero (if not, give --absent unknown)");
            bool isGuessedOfCell = meaning is { Locations.KeyTotals: not null, Absent: null };
            Report[] filled = Zeros.Fill(reports, period, daysToEnd);
            reports = isGuessedOfCell ? AbsentZeros.Likely(reports, filled) : filled;
        }

        return new CaseFeed(path.Name, reports, kind, period, meaning.Measure, options)
        {
            Path = path,
            MeasureOn = MeasureOn,
        };
    }

    /// <summary>A rise over more than a week is no week's count.</summary>
    private static Report[] Rises(Report[] totals) =>
        [
            .. totals.Select(
                (total, i) =>
                    total with
                    {
                        Value =
                            i == 0 ? total.Value
                            : total.Date.DaysAfter(totals[i - 1].Date) == Period.DaysInWeek
                                ? total.Value - totals[i - 1].Value
                            : double.NaN,
                    }
            ),
        ];

    /// <summary>Rolling sums a week apart do not overlap, so they are weekly counts. The newest is kept.</summary>
    private static Report[] EverySeventhDay(Report[] reports) =>
        Array.FindAll(reports, report => report.Date.DayOfWeek == reports[^1].Date.DayOfWeek);

    /// <summary>Weekly counts, and totals a week apart, are held by week if they keep to one weekday.</summary>
    private Period PeriodOf(Report[] reports, CountKind kind)
    {
        DateOnly[] dates = Rhythms.DatesOf(reports);
        bool areWeeks = kind == CountKind.Weekly || (kind == CountKind.Cumulative && Rhythms.IsWeekly(dates) == true);
        return meaning.IsMonthly ? Period.Month
            : areWeeks && Rhythms.PeriodOf(dates) is { IsWeek: true } week ? week
            : Period.Day;
    }

    /// <summary>Weekly counts that change their weekday are held by day, and no day of theirs is a zero.</summary>
    private bool HasZeros(CountKind kind, Period period)
    {
        // A key's values are parts, whose sums already take an absent row for a zero.
        bool areZeroParts =
            meaning is { Locations.KeyTotals: not null, AbsentPartsAreZero: true, Measure: Measure.Count };
        bool areZero = meaning.Absent == AbsentPeriods.Zero || areZeroParts;
        return kind switch
        {
            CountKind.Cumulative => false,
            CountKind.Daily => meaning.AbsentDaysAreZero || areZero,
            _ => areZero && !period.IsDay,
        };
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

    private Report[] ByWeekEnds(Report[] reports, int days)
    {
        Dictionary<DateOnly, DateOnly> moves = Rhythms.OddDates(Rhythms.DatesOf(reports));
        if (moves.Count > 0)
        {
            notes.Add("odd dates were moved to the weekday of the dates around them");
        }

        return moves.Count == 0 && days == 0 ? reports : Strands.Sorted(Array.ConvertAll(reports, Moved));

        Report Moved(Report report)
        {
            DateOnly end = moves.GetValueOrDefault(report.Date, report.Date).AddDays(days);
            DateOnly asOf = strands.HasDelays ? report.AsOf.AddDays(end.DaysAfter(report.Date)) : report.AsOf;
            return new Report(end, asOf, report.Value);
        }
    }
}
