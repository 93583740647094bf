namespace FudanCcdc.Pipeline.Data;

/// <summary>One value, at two times.</summary>
internal readonly record struct Maturing(double Before, double After)
{
    public bool IsKnown => Before >= 0 && After >= 0;
}

/// <summary>
/// One location's reporting triangle, as if every release had come a whole number of periods before the newest. Age 0
/// is the age that the last date has in the newest release. So a release that is late or early is set against what
/// earlier dates held at just its ages, which is read off between their own releases.
/// </summary>
internal sealed class Triangle
{
    /// <summary>
    /// Settled values that move this far on the log scale have a new definition, which is no late report.
    /// </summary>
    private const double Restated = 0.3;

    /// <summary>Nothing is read off between releases that are this many usual gaps apart, and over a week.</summary>
    private const double LongGap = 1.5;

    private readonly Releases releases;
    private readonly double longestGap;

    /// <summary>By periods back from the last date, and then by age; null for a date without reports.</summary>
    private readonly double[]?[] rows;

    /// <summary>By periods back from the newest release: whether the period before holds a new definition.</summary>
    private readonly bool[] isRestated;

    private Triangle(History history, Releases releases)
    {
        this.releases = releases;
        Period = history.Period;
        Newest = releases.Days[^1];
        longestGap = Math.Max(Period.DaysInWeek, LongGap * releases.UsualGap);
        rows = new double[Period.Between(releases.ByDate[0][0].Date, history.LastDay) + 1][];
        DateOnly[] restatements = releases.Restatements(Restated);
        isRestated =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .Select(back => restatements.Any(day => day > Day(back + 1) && Before(day) < Day(back))),
        ];
        int oldestChange = releases.ByDate.Max(versions =>
            versions.Length == 1 ? 0 : Period.Between(versions[0].Date, versions[^1].AsOf)
        );
        Ages = Math.Min(oldestChange + 1, MostAges(Period));
        foreach (Report[] versions in releases.ByDate)
        {
            int back = Period.Between(versions[0].Date, history.LastDay);
            var row = new double[Math.Min(back, Ages) + 1];
            for (int age = 0; age < row.Length; age++)
            {
                row[age] = ReadOff(versions, Day(back - age));
            }

            rows[back] = row;
        }
    }

    public Period Period { get; }

    public DateOnly Newest { get; }

    /// <summary>The ages from which a value has been seen to change.</summary>
    public int Ages { get; }

    /// <summary>The dates that it holds.</summary>
    public int Dates => rows.Length;

    /// <summary>Null without vintages. A running total's revisions do not say which of its days changed.</summary>
    public static Triangle? Of(History history)
    {
        if (history.Vintages.Length == 0 || history.AsRead.Kind == CountKind.Cumulative)
        {
            return null;
        }

        var releases = new Releases(history);
        return releases.Days.Length == 0 ? null : new Triangle(history, releases);
    }

    /// <summary>The day so many periods before the newest release.</summary>
    public DateOnly Day(int back) => Period.Shift(Newest, -back);

    /// <summary>How a value grew from an age, in the period that ended so many before the newest release.</summary>
    public Maturing Step(int age, int back) =>
        back >= Dates || isRestated[back]
            ? new Maturing(double.NaN, double.NaN)
            : new Maturing(Value(back + age + 1, age), Value(back + age + 1, age + 1));

    /// <summary>The value at an age of the date so many periods before the last; NaN if it is not known.</summary>
    public double Value(int back, int age)
    {
        double[]? row = back < Dates && age <= back ? rows[back] : null;
        return row is null ? double.NaN : row[Math.Min(age, row.Length - 1)];
    }

    /// <summary>
    /// Deaths and dengue take months to fill. Changes after a longer time are mostly new definitions.
    /// </summary>
    private static int MostAges(Period period) =>
        period.Kind switch
        {
            PeriodKind.Day => 120,
            PeriodKind.Week => 26,
            _ => 12,
        };

    private DateOnly Before(DateOnly release) =>
        releases.Days[Math.Max(0, Array.BinarySearch(releases.Days, release) - 1)];

    private double ReadOff(Report[] versions, DateOnly day)
    {
        if (day < versions[0].AsOf)
        {
            return BeforeFirstRelease(versions, day);
        }

        int found = Array.BinarySearch(releases.Days, day);
        if (found >= 0 || day > versions[^1].AsOf)
        {
            return Releases.ValueOn(versions, day);
        }

        DateOnly earlier = releases.Days[~found - 1];
        DateOnly later = releases.Days[~found];
        double gap = later.DaysAfter(earlier);
        return gap > longestGap
            ? double.NaN
            : double.Lerp(
                Releases.ValueOn(versions, earlier),
                Releases.ValueOn(versions, later),
                day.DaysAfter(earlier) / gap
            );
    }

    /// <summary>
    /// For a release that is early: a value is taken to have grown before its first release as it did after.
    /// </summary>
    private double BeforeFirstRelease(Report[] versions, DateOnly day)
    {
        Report first = versions[0];
        int next = Array.BinarySearch(releases.Days, first.AsOf) + 1;
        double early = first.AsOf.DaysAfter(day);
        double gap = next < releases.Days.Length ? releases.Days[next].DaysAfter(first.AsOf) : double.PositiveInfinity;
        if (early >= Math.Min(Period.UsualDays, gap) || gap > longestGap)
        {
            return double.NaN;
        }

        double growth = (Releases.ValueOn(versions, releases.Days[next]) + 1) / (first.Value + 1);
        return first.Value / Math.Pow(growth, early / gap);
    }
}
