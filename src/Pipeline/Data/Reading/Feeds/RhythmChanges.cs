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

    public static Strands Cut(Strands strands, ReadingNotes notes)
    {
        return strands with { All = Array.ConvertAll(strands.All, Latest) };

        Strand Latest(Strand strand)
        {
            if (Change(strand.Latest) is not (DateOnly first, bool isMonthly))
            {
                return strand;
            }

            notes.Warn(
                $"the rhythm changes {(isMonthly ? "to" : "from")} one report a month, so counts before "
                    + $"{first.Iso()} are left out"
            );
            return strand with { Reports = strand.Reports.Filtered(report => report.Date >= first) };
        }
    }

    /// <summary>The first date of the latest rhythm, if there was another before it.</summary>
    private static (DateOnly First, bool IsMonthly)? Change(Report[] reports)
    {
        int last = reports.Length - 1;
        int firstMonth = last;
        while (firstMonth > 0 && IsMonth(firstMonth))
        {
            firstMonth--;
        }

        if (last - firstMonth >= FewestSteps)
        {
            bool wasFaster =
                firstMonth > FewestSteps && Enumerable.Range(firstMonth - FewestSteps, FewestSteps).All(IsShort);
            return wasFaster && AreNewCases(firstMonth) ? (reports[firstMonth + 1].Date, true) : null;
        }

        for (int end = last - 1; end >= FewestSteps; end--)
        {
            if (IsMonth(end) && Enumerable.Range(end - FewestSteps + 1, FewestSteps).All(IsMonth))
            {
                bool isFaster = end + 2 <= last && IsShort(end + 2);
                return isFaster && AreNewCases(end) ? (reports[end + 1].Date, false) : null;
            }
        }

        return null;

        // Each of these is of the step to a report.
        bool IsMonth(int report) =>
            !IsShort(report) && Rhythms.AreMonthly([reports[report - 1].Date, reports[report].Date]);

        bool IsShort(int report) => reports[report].Date.DaysAfter(reports[report - 1].Date) <= Period.DaysInWeek;

        bool AreNewCases(int end) =>
            Enumerable.Range(1, end).Count(report => reports[report].Value < reports[report - 1].Value)
            >= LeastShareOfFalls * end;
    }
}
