using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Data;

/// <summary>
/// What one location's recent releases changed. A release that changed nothing is a copy of the one before, and is
/// none.
/// </summary>
internal sealed class Releases
{
    /// <summary>A year, and enough around it to tell what was usual then. Months have two years.</summary>
    private const int RememberedDays = 420;

    /// <summary>A value of this age seldom moves far, unless the definition has changed.</summary>
    private const int SettledDays = 35;
    private const int OldestJudgedDays = 175;
    private const int FewestSettled = 3;

    /// <summary>A count under this may change many times over by chance.</summary>
    private const double FewCases = 10;

    /// <summary>
    /// No revision changes settled values this many times over, nor cuts young ones by the second number.
    /// </summary>
    private const double MostRestatement = 3;
    private const double MostCut = 10;

    private readonly Period period;

    public Releases(History history)
    {
        period = history.Period;
        DateOnly forgotten = history.LastDay.AddDays(-RememberedDays * (history.Period.IsMonth ? 2 : 1));
        Report[] changes = Vintages.Changes(history.Vintages.Filtered(report => report.Date > forgotten));
        ByDate = [.. changes.GroupBy(report => report.Date).Select(same => same.ToArray())];
        Days = [.. changes.Select(report => report.AsOf).Distinct().Order()];
    }

    /// <summary>The days of publication, in order.</summary>
    public DateOnly[] Days { get; }

    /// <summary>Each date's values, in the order of their publication.</summary>
    public Report[][] ByDate { get; }

    /// <summary>The days that usually pass between releases.</summary>
    public double UsualGap =>
        Days.Length < 2 ? 0 : Days.Zip(Days.Skip(1), (first, next) => (double)next.DaysAfter(first)).Median();

    /// <summary>A date's value on a day; NaN before it is published, and while it is withdrawn.</summary>
    public static double ValueOn(Report[] versions, DateOnly day)
    {
        for (int index = versions.Length - 1; index >= 0; index--)
        {
            if (versions[index].AsOf <= day)
            {
                return versions[index].Value;
            }
        }

        return double.NaN;
    }

    /// <summary>
    /// The change, on the log scale, by which later releases upset what was known on a day; 0 if they do not.
    /// </summary>
    public double Upheaval(DateOnly sound, DateOnly day)
    {
        double[] settled = Changes(sound, day, SettledDays);

        double most = Math.Log(MostRestatement);
        if (settled.Length >= FewestSettled && Math.Abs(settled.Median()) > most)
        {
            return settled.Median();
        }

        // Damage may reach only a few months back.
        if (Newest(settled, change => change > most) || Newest(settled, change => change < -most))
        {
            return settled[^FewestSettled..].Median();
        }

        // A cut that brings young values back to the level before them is a correction.
        Maturing[] young = Sums(sound, day, Period.DaysInWeek);
        int cut = young.Length - 1 - Array.FindLastIndex(young, sum => MostCut * sum.After >= sum.Before);
        bool isFall =
            cut >= FewestSettled
            && cut < young.Length
            && MostRestatement * young[^cut].After < young[..^cut].TakeLast(2).Min(sum => sum.After);
        return isFall ? young[^cut..].Select(Change).Median() : 0;

        static bool Newest(double[] changes, Predicate<double> test) =>
            changes.Length >= FewestSettled && Array.TrueForAll(changes[^FewestSettled..], test);
    }

    /// <summary>The releases that moved the settled values by more than so much on the log scale.</summary>
    public DateOnly[] Restatements(double least) =>
        [
            .. Revising(SettledDays)
                .Where(day =>
                    Changes(day.AddDays(-1), day, SettledDays) is { Length: >= FewestSettled } changes
                    && Math.Abs(changes.Median()) > least
                ),
        ];

    /// <summary>The releases that changed several values of over an age in days, in order.</summary>
    public IEnumerable<DateOnly> Revising(int age) =>
        ByDate
            .SelectMany(versions => versions.Skip(1))
            .Where(report =>
                report.AsOf.DaysAfter(report.Date) > age && report.AsOf.DaysAfter(report.Date) <= OldestJudgedDays
            )
            .CountBy(report => report.AsOf)
            .Where(day => day.Value > 1)
            .Select(day => day.Key)
            .Order();

    private static double Change(Maturing sum) => LogHistory.ToLog(sum.After) - LogHistory.ToLog(sum.Before);

    private double[] Changes(DateOnly before, DateOnly after, int age) =>
        Array.ConvertAll(Sums(before, after, age), Change);

    /// <summary>
    /// Each week or month of over an age as it stood on two days, oldest first. A withdrawn value counts as 0.
    /// </summary>
    private Maturing[] Sums(DateOnly before, DateOnly after, int age) =>
        [
            .. ByDate
                .Where(versions =>
                    after.DaysAfter(versions[0].Date) > age
                    && after.DaysAfter(versions[0].Date) <= OldestJudgedDays
                    && ValueOn(versions, before) >= 0
                )
                .GroupBy(versions => period.AtLeastAWeek.EndOf(versions[0].Date))
                .Select(same => new Maturing(
                    Before: same.Sum(versions => ValueOn(versions, before)),
                    After: same.Sum(versions => double.MaxNumber(0, ValueOn(versions, after)))
                ))
                .Where(sum => Math.Max(sum.Before, sum.After) >= FewCases && sum.Before > 0),
        ];
}
