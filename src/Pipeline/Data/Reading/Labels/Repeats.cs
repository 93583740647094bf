namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Rows with the same labels and date could be copies, revisions or parts. Only the user knows.</summary>
internal static class Repeats
{
    /// <summary>
    /// Slips and revisions come on a few dates. Where more than this share of rows repeats one, they are parts.
    /// </summary>
    private const double MostShareOfRevisions = 1.0 / 3;

    /// <summary>A row that is under this share of the one that it replaces is no revision of it.</summary>
    private const double LeastShareOfReplaced = 0.1;

    /// <summary>Parts may be equal by chance on a few dates, or while their counts are under this.</summary>
    private const int FewestDatesOfCopies = 3;
    private const double FewestCasesOfCopies = 10;

    /// <param name="location">For messages.</param>
    /// <param name="reports">By date, and within one in the file's order.</param>
    /// <param name="rule">Without one, any repeat is refused.</param>
    /// <param name="notes">Is told if the rows contradict the rule.</param>
    public static Report[] Settle(string location, Report[] reports, RepeatedRows? rule, ReadingNotes notes)
    {
        if (FirstRepeat(reports) is not (Report first, Report second))
        {
            return reports;
        }

        Report[][] dates = [.. reports.GroupBy(report => report.Order).Select(same => same.ToArray())];
        bool areFew = reports.Length - dates.Length < MostShareOfRevisions * reports.Length;
        if (rule is not RepeatedRows given)
        {
            throw Remedy.Offer(
                $"{location} has repeated rows for {second.Date.Iso()}, "
                    + $"with {first.Value.Exact()} and {second.Value.Exact()}. "
                    + "Give --repeated sum if they are parts, --repeated first or --repeated last if they are copies "
                    + "or revisions, or --location-column if they are different places.",
                "--repeated",
                areFew ? ["last", "first", "sum"] : ["sum", "last", "first"]
            );
        }

        string flag = $"--repeated {given.ToString().ToLowerInvariant()}";
        notes.Add($"repeated rows settled by {flag}");
        Report[][] repeated = Array.FindAll(dates, same => same.Length > 1);
        if (Objection(repeated, given, reports.Length) is string objection)
        {
            notes.Contradict($"in {location}, {flag} {objection}");
        }

        return Array.ConvertAll(dates, same => Settled(same, given));
    }

    /// <summary>The series as a rule leaves them, since what their numbers are must be judged on those.</summary>
    public static Strands Settled(Strands strands, RepeatedRows? rule) =>
        rule is null
            ? strands
            : strands with
            {
                All = Array.ConvertAll(strands.All, strand => new Strand(
                    strand.Labels,
                    Settle("", strand.Reports, rule, notes: [])
                )),
            };

    private static string? Objection(Report[][] repeated, RepeatedRows rule, int rows)
    {
        Report[][] differing = Array.FindAll(repeated, same => same.Any(report => report.Value != same[0].Value));
        if (rule == RepeatedRows.Sum)
        {
            if (repeated.Count(HoldsTotal) is >= FewestDatesOfCopies and int totals && 2 * totals > repeated.Length)
            {
                return "counts twice, since one row of a date is the sum of its others. Keep those rows with --where";
            }

            int copies = repeated.Count(same => same[0].Value >= FewestCasesOfCopies);
            return differing.Length == 0 && copies >= FewestDatesOfCopies ? "adds up rows that are all copies" : null;
        }

        int dropped = differing.Sum(same => same.Length - 1);
        if (dropped >= MostShareOfRevisions * rows)
        {
            return $"drops {dropped:N0} of {rows.Of("row")}, which are no copies";
        }

        Report[][] replaced = Array.FindAll(differing, same =>
            Settled(same, rule).Value < LeastShareOfReplaced * same.Max(report => report.Value)
        );
        return 2 * replaced.Length > differing.Length && replaced[0] is Report[] example
            ? $"keeps {Settled(example, rule).Value.Exact()} in place of "
                + $"{example.Max(report => report.Value).Exact()} on {example[0].Date.Iso()}"
            : null;
    }

    private static bool HoldsTotal(Report[] same)
    {
        double largest = same.Max(report => report.Value);
        return same.Length > 2 && largest >= FewestCasesOfCopies && 2 * largest == same.Sum(report => report.Value);
    }

    private static (Report First, Report Second)? FirstRepeat(Report[] sorted)
    {
        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i].Order == sorted[i - 1].Order)
            {
                return (sorted[i - 1], sorted[i]);
            }
        }

        return null;
    }

    private static Report Settled(Report[] same, RepeatedRows rule) =>
        rule switch
        {
            RepeatedRows.First => same[0],
            RepeatedRows.Last => same[^1],
            _ => same[0] with { Value = same.Sum(report => report.Value) },
        };
}
