namespace FudanCcdc.Pipeline.Data;

/// <summary>What the numbers in a file count.</summary>
public enum CountKind
{
    /// <summary>New cases on each date.</summary>
    Daily,

    /// <summary>All cases up to each date.</summary>
    Cumulative,

    /// <summary>New cases in the week that ends on each date.</summary>
    Weekly,

    /// <summary>New cases in the calendar month that holds each date.</summary>
    Monthly,
}

/// <summary>
/// One location's new cases in each period, unrepaired. NaN is a period without a report, which is not a zero.
/// </summary>
/// <param name="Location">The location's name.</param>
/// <param name="Start">The last day of the first period.</param>
/// <param name="Counts">After a gap, a count may cover the gap too: see <see cref="Repairs.Spread"/>.</param>
/// <param name="Kind">What the file held.</param>
/// <param name="CasesBefore">The cumulative count before the first period.</param>
/// <param name="OpensWithTotal">
/// The first count is a cumulative file's first total, so it may hold any number of earlier periods.
/// </param>
internal sealed record CaseSeries(
    string Location,
    DateOnly Start,
    ReadOnlyMemory<double> Counts,
    CountKind Kind = CountKind.Daily,
    double CasesBefore = 0,
    bool OpensWithTotal = false
)
{
    /// <summary>Running totals have turned weekly once so many reports in a row came a week apart.</summary>
    private const int ReportsOfARhythm = 4;

    /// <summary>Reports that keep to no one weekday are held by their day, whatever they count.</summary>
    public Period Period { get; init; } = Period.Day;

    public Measure Measure { get; init; }

    /// <summary>Each weekly count stands on its week's last day, and the other days are empty.</summary>
    public bool HoldsWeeksByDay => Kind == CountKind.Weekly && Period.IsDay;

    public int Length => Counts.Length;

    public DateOnly End => DateAt(Length - 1);

    /// <summary>The days that its periods cover.</summary>
    public int Days => End.DaysAfter(DateAt(-1));

    /// <summary>The period of its newest reports.</summary>
    public Period Rhythm => Period.IsDay && EndsWeekly() ? Period.WeekEndingOn(End) : Period;

    public DateOnly DateAt(int index) => Period.EndOf(Start, index);

    /// <summary>The index of the period that holds a day, which may lie outside the series.</summary>
    public int IndexOf(DateOnly day) => Period.Between(Start, day);

    /// <summary>The count of the period that holds a day; NaN outside the series.</summary>
    public double On(DateOnly day) =>
        IndexOf(day) is >= 0 and int index && index < Length ? Counts.Span[index] : double.NaN;

    /// <summary>The total at the end of each period; where there is no report, the last total.</summary>
    public double[] Cumulative()
    {
        double total = CasesBefore;
        double[] totals = Counts.ToArray();
        for (int index = 0; index < totals.Length; index++)
        {
            total += double.IsNaN(totals[index]) ? 0 : totals[index];
            totals[index] = total;
        }

        return totals;
    }

    /// <summary>The counts, with each that covers a gap shared over it.</summary>
    public double[] Spread()
    {
        double[] counts = Counts.ToArray();
        if (Period.IsDay || Kind == CountKind.Cumulative)
        {
            Repairs.Spread(counts, Kind);
        }

        return counts;
    }

    /// <summary>The same without an opening total, which may hold any number of earlier periods.</summary>
    public double[] SpreadAfterOpening()
    {
        double[] counts = Spread();
        if (OpensWithTotal && counts is [> 0, _, ..])
        {
            counts[0] = double.NaN;
        }

        return counts;
    }

    /// <summary>The periods that are over by a day, without the unreported ones at the end.</summary>
    public CaseSeries Until(DateOnly last)
    {
        int length = last >= End ? Length : Math.Max(0, IndexOf(last.AddDays(1)));
        while (length > 0 && double.IsNaN(Counts.Span[length - 1]))
        {
            length--;
        }

        return length == Length ? this : this with { Counts = Counts[..length] };
    }

    /// <summary>
    /// The periods that end on or after a day. A cumulative file keeps its own totals; the others count from there.
    /// </summary>
    public CaseSeries From(DateOnly first)
    {
        int skipped = Math.Clamp(IndexOf(first), 0, Length);
        if (skipped == 0)
        {
            return this;
        }

        return this with
        {
            Start = DateAt(skipped),
            Counts = Counts[skipped..],
            CasesBefore = Kind == CountKind.Cumulative ? Cumulative()[skipped - 1] : 0,
            OpensWithTotal = false,
        };
    }

    /// <summary>Each week's count on its last day, for the daily network and the papers' fits.</summary>
    public CaseSeries ByDay()
    {
        if (Period.IsDay)
        {
            return this;
        }

        DateOnly first = OpensWithTotal ? Start : Period.StartOf(Start);
        var days = new double[Length == 0 ? 0 : End.DaysAfter(first) + 1];
        Array.Fill(days, double.NaN);
        for (int index = 0; index < Length; index++)
        {
            days[DateAt(index).DaysAfter(first)] = Counts.Span[index];
        }

        return this with
        {
            Period = Period.Day,
            Start = first,
            Counts = days,
        };
    }

    /// <summary>
    /// Days summed into whole weeks that end on the last day. A week is known if most of its days are.
    /// </summary>
    public CaseSeries ByWeek()
    {
        if (!Period.IsDay)
        {
            return this;
        }

        const int Week = Period.DaysInWeek;
        double[] days = Spread();
        int first = days.Length % Week;
        if (OpensWithTotal && days.Length > 0)
        {
            days[0] = double.NaN;
        }

        var weeks = new double[days.Length / Week];
        for (int week = 0; week < weeks.Length; week++)
        {
            (double sum, int known) = Repairs.Total(days.AsSpan(first + (Week * week), Week));
            weeks[week] = 2 * known > Week ? sum * Week / known : double.NaN;
        }

        double total = CasesBefore + Repairs.Total(Counts.Span).Sum;
        return new CaseSeries(Location, DateAt(first + Week - 1), weeks, CountKind.Weekly)
        {
            Period = Period.WeekEndingOn(End),
            Measure = Measure,
            CasesBefore = total - Repairs.Total(weeks).Sum,
        };
    }

    /// <summary>The numbers that a file without vintages would hold.</summary>
    public IEnumerable<Report> Reports()
    {
        double[] values = Kind == CountKind.Cumulative ? Cumulative() : Counts.ToArray();
        return Enumerable
            .Range(0, Length)
            .Where(index => !double.IsNaN(Counts.Span[index]))
            .Select(index => new Report(DateAt(index), default, values[index]));
    }

    private bool EndsWeekly()
    {
        const int Span = (Period.DaysInWeek * (ReportsOfARhythm - 1)) + 1;
        if (Kind != CountKind.Cumulative || Length < Span)
        {
            return Kind == CountKind.Weekly;
        }

        return Enumerable
            .Range(0, Span)
            .All(back => double.IsNaN(Counts.Span[^(back + 1)]) == (back % Period.DaysInWeek != 0));
    }
}
