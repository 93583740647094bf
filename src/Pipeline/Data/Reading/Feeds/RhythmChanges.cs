namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Finds new cases that were reported by month and now come more often, or the reverse. No series holds both, so the
/// earlier ones are left out. Running totals mean the same at any rhythm, and stay.
/// </summary>
internal static class RhythmChanges
{
    /// <summary>A rhythm is so many steps in a row. One long step is a gap.</summary>
    private const int FewestSteps = 3;

    /// <summary>A month's count falls below the one before in at least this share of months.</summary>
    private const double LeastShareOfFalls = 0.2;

    /// <summary>A month has over four weeks' cases. Half of that tells its total from one week's after a gap.</summary>
    private const double LeastRise = 2;
    private const int ShortestMonth = 28;

    public static Strands Cut(Strands strands, ReadingNotes notes) =>
        strands with
        {
            All = Array.ConvertAll(strands.All, strand => Cut(strand, notes)),
        };

    private static Strand Cut(Strand strand, ReadingNotes notes)
    {
        Report[] reports = strand.Latest;
        int last = reports.Length - 1;
        int beforeMonths = last;
        while (IsMonthAfter(reports, beforeMonths))
        {
            beforeMonths--;
        }

        int months = last - beforeMonths;
        if (months >= FewestSteps)
        {
            bool wasFaster = EndsRun(IsSoonAfter, reports, beforeMonths - 1) && AreNewCases(reports, beforeMonths);
            return wasFaster ? After(beforeMonths, "to") : strand;
        }

        if (MayHaveTurnedMonthly(reports, beforeMonths))
        {
            notes.Warn(
                $"from {reports[beforeMonths].Date.Iso()} its reports come a month apart, and are larger. They are read "
                    + "as those before. If each holds a month's cases, leave them out with --to, or keep only the months"
            );
        }

        int lastMonth = last;
        while (lastMonth > 0 && !EndsRun(IsMonthAfter, reports, lastMonth))
        {
            lastMonth--;
        }

        bool turnsFaster = lastMonth > 0 && IsSoonAfter(reports, lastMonth + 2) && AreNewCases(reports, lastMonth);
        return turnsFaster ? After(lastMonth, "from") : strand;

        Strand After(int lastOfOld, string direction)
        {
            DateOnly first = reports[lastOfOld + 1].Date;
            notes.Warn(
                $"the rhythm changes {direction} one report a month, so counts before {first.Iso()} are left out"
            );
            return strand with { Reports = strand.Reports.Filtered(report => report.Date >= first) };
        }
    }

    /// <summary>Whether a report ends a month's silence after frequent ones, and the latest is far larger than those.</summary>
    private static bool MayHaveTurnedMonthly(Report[] reports, int report) =>
        DaysBefore(reports, report) >= ShortestMonth
        && EndsRun(IsSoonAfter, reports, report - 1)
        && reports[^1].Value
            > LeastRise * Math.Max(1, reports[(report - FewestSteps)..report].Max(earlier => earlier.Value))
        && AreNewCases(reports, report - 1);

    /// <summary>Whether enough steps in a row, up to a report, are of one kind.</summary>
    private static bool EndsRun(Func<Report[], int, bool> isOfKind, Report[] reports, int report)
    {
        for (int back = 0; back < FewestSteps; back++)
        {
            if (!isOfKind(reports, report - back))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsSoonAfter(Report[] reports, int report) => DaysBefore(reports, report) <= Period.DaysInWeek;

    private static bool IsMonthAfter(Report[] reports, int report) =>
        DaysBefore(reports, report) > Period.DaysInWeek
        && Rhythms.AreMonthly([reports[report - 1].Date, reports[report].Date]);

    /// <summary>The step from the report before; null if there is none.</summary>
    private static int? DaysBefore(Report[] reports, int report) =>
        report > 0 && report < reports.Length ? reports[report].Date.DaysAfter(reports[report - 1].Date) : null;

    private static bool AreNewCases(Report[] reports, int until) =>
        Enumerable.Range(1, until).Count(report => reports[report].Value < reports[report - 1].Value)
        >= LeastShareOfFalls * until;
}
