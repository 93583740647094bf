namespace FudanCcdc.Pipeline.Data;

/// <summary>A sum of values and the sum of their weights, whose ratio can be shrunk towards a prior.</summary>
internal readonly record struct Evidence(double Top, double Bottom)
{
    public static Evidence operator +(Evidence one, Evidence other) =>
        new(one.Top + other.Top, one.Bottom + other.Bottom);

    public double Towards(double prior, double priorWeight) => (Top + (prior * priorWeight)) / (Bottom + priorWeight);
}

/// <summary>
/// One location's reporting triangle: each recent date's value at each age. An age is the whole periods from
/// the day after the date to the day of publication.
/// </summary>
internal sealed class Revisions
{
    /// <summary>A value is taken to be final after this many days. Later changes are mostly new definitions.</summary>
    private const int SettledDays = 35;

    /// <summary>Months are long, so no period has fewer ages than this, nor a shorter half-life.</summary>
    private const int FewestAges = 3;

    private const double ShortestHalfLife = 6;

    /// <summary>Habits change, so a date counts half after this many days, and is forgotten after the second.</summary>
    private const double HalfLifeDays = 42;
    private const int RememberedDays = 400;

    /// <summary>A count of this size says half as much about a ratio as a large one.</summary>
    private const double SmallCount = 20;

    /// <summary>A change this large on the log scale, in a value that had settled, is part of a restatement.</summary>
    private const double Restated = 0.4;
    private const double RestatedShare = 0.9;

    private readonly List<Row> rows = [];
    private readonly DateOnly newest;

    private Revisions(History history)
    {
        Period = history.Period;
        Ages = Math.Max(FewestAges, SettledDays / Period.UsualDays);
        newest = history.Vintages.Max(report => report.AsOf);
        double halfLife = Math.Max(ShortestHalfLife, HalfLifeDays / Period.UsualDays);
        List<ArraySegment<Report>> dates = RecentDates(history);
        DateOnly[] restatements = Restatements(dates);
        foreach (ArraySegment<Report> reports in dates)
        {
            (DateOnly date, DateOnly firstSeen, _) = reports[0];
            if (restatements.Any(day => firstSeen < day && Age(date, day) <= Ages))
            {
                continue;
            }

            var byAge = new double[Math.Min(AgeOf(date), Ages) + 1];
            Array.Fill(byAge, double.NaN);
            foreach (Report report in reports)
            {
                byAge.AsSpan(Math.Min(Age(date, report.AsOf), byAge.Length)).Fill(report.Value);
            }

            // Dates that were first seen when already settled take no part, and do not age the others.
            if (byAge.SkipLast(1).Any(value => value >= 0))
            {
                rows.Add(new Row(byAge, Math.Pow(0.5, rows.Count / halfLife)));
            }
        }
    }

    public Period Period { get; }

    /// <summary>The ages at which a value may still change.</summary>
    public int Ages { get; }

    /// <summary>Null without vintages. A running total's revisions do not say which of its days changed.</summary>
    public static Revisions? Of(History history) =>
        history.Vintages.Length > 0 && history.AsRead.Kind != CountKind.Cumulative ? new Revisions(history) : null;

    /// <summary>A date's age at the newest publication.</summary>
    public int AgeOf(DateOnly date) => Age(date, newest);

    /// <summary>
    /// The chain-ladder ratio of values at the next age to those at this one. Each date is divided by its own size,
    /// so that a wave's peak does not outweigh the rest.
    /// </summary>
    public Evidence Growth(int age)
    {
        Evidence sum = default;
        foreach (Row row in rows.Where(row => row.Follows(age)))
        {
            (double before, double after) = (row.ByAge[age], row.ByAge[age + 1]);
            double weight = row.Weight / (Math.Max(before, after) + SmallCount);
            sum += new Evidence(weight * after, weight * before);
        }

        return sum;
    }

    /// <summary>The mean size of the log error that these ratios would have left in values of an age.</summary>
    public Evidence Error(int age, double[] ratios)
    {
        Evidence sum = default;
        foreach (Row row in rows.Where(row => row.Follows(age)))
        {
            double expected = row.ByAge[age];
            for (int step = age; step < row.ByAge.Length - 1; step++)
            {
                expected *= ratios[step];
            }

            double error = Math.Abs(LogHistory.ToLog(Math.Max(0, row.ByAge[^1])) - LogHistory.ToLog(expected));
            sum += new Evidence(row.Weight * Math.Min(error, 1), row.Weight);
        }

        return sum;
    }

    /// <summary>
    /// Days on which nearly all recently settled values moved far the same way. That is a new definition, not late
    /// reports, and dates that were young then teach nothing.
    /// </summary>
    private DateOnly[] Restatements(List<ArraySegment<Report>> dates)
    {
        var changes =
            from reports in dates
            where IsRevisedWhenSettled(reports)
            from pair in reports.Zip(reports.Skip(1))
            let age = Age(pair.Second.Date, pair.Second.AsOf)
            let change = LogHistory.ToLog(pair.Second.Value) - LogHistory.ToLog(pair.First.Value)
            where IsSettled(age) && Math.Abs(change) > Restated
            group change by pair.Second.AsOf;
        return [.. changes.Where(day => Math.Abs(day.Sum(Math.Sign)) >= Needed(day.Key)).Select(day => day.Key)];

        bool IsRevisedWhenSettled(ArraySegment<Report> reports) => Age(reports[^1].Date, reports[^1].AsOf) > Ages;

        bool IsSettled(int age) => age > Ages && age <= 5 * Ages;

        double Needed(DateOnly day) =>
            Math.Max(3, RestatedShare * dates.Count(reports => IsSettled(Age(reports[0].Date, day))));
    }

    /// <summary>The reports of each remembered date, the newest date first.</summary>
    private static List<ArraySegment<Report>> RecentDates(History history)
    {
        Report[] all = history.Vintages;
        DateOnly forgotten = history.LastDay.AddDays(-RememberedDays);
        List<ArraySegment<Report>> dates = [];
        for (int end = all.Length; end > 0 && all[end - 1].Date > forgotten; end -= dates[^1].Count)
        {
            int first = end - 1;
            while (first > 0 && all[first - 1].Date == all[first].Date)
            {
                first--;
            }

            dates.Add(new ArraySegment<Report>(all, first, end - first));
        }

        return dates;
    }

    private int Age(DateOnly date, DateOnly asOf) =>
        Math.Max(0, Period.IsMonth ? Period.Between(date, asOf) - 1 : (asOf.DaysAfter(date) - 1) / Period.UsualDays);

    private sealed record Row(double[] ByAge, double Weight)
    {
        public bool Follows(int age) => age + 1 < ByAge.Length && ByAge[age] >= 0 && ByAge[age + 1] >= 0;
    }
}
