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

    public Releases(History history)
    {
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
    /// The median change, on the log scale, that a release made to the settled values. Most make none, and a withdrawn
    /// value counts as 0.
    /// </summary>
    public double Restatement(DateOnly day)
    {
        List<double> changes = [];
        foreach (
            Report[] versions in ByDate.Where(versions =>
                day.DaysAfter(versions[0].Date) is > SettledDays and <= OldestJudgedDays
            )
        )
        {
            double before = ValueOn(versions, day.AddDays(-1));
            double after = double.MaxNumber(0, ValueOn(versions, day));
            if (before >= 0 && Math.Max(before, after) >= FewCases)
            {
                changes.Add(LogHistory.ToLog(after) - LogHistory.ToLog(before));
            }
        }

        return changes.Count < FewestSettled ? 0 : changes.Median();
    }

    /// <summary>The releases that moved the settled values by more than so much on the log scale.</summary>
    public DateOnly[] Restatements(double least) =>
        [
            .. ByDate
                .SelectMany(versions => versions.Skip(1))
                .Where(report => report.AsOf.DaysAfter(report.Date) is > SettledDays and <= OldestJudgedDays)
                .CountBy(report => report.AsOf)
                .Where(day => day.Value > 1)
                .Select(day => day.Key)
                .Where(day => Math.Abs(Restatement(day)) > least),
        ];
}
