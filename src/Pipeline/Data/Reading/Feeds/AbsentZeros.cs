namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Recognises a table that lists only days with cases, and gives its other days their zeros.</summary>
internal sealed record AbsentZeros(DateOnly First, DateOnly Last)
{
    /// <summary>Fewer gaps may be holidays or lost reports.</summary>
    private const int FewestGaps = 5;

    /// <summary>Beside a count no larger than this, a day with no case is likely.</summary>
    private const double SmallCount = 3;

    /// <summary>
    /// Such a table has no zero and no empty count, and most of its gaps end in a small count, where a gap in reporting
    /// ends in a large one.
    /// </summary>
    public static bool AreShownBy(Strands strands)
    {
        if (!ListsOnlyCases(strands) || strands.All.Any(strand => strand.Reports is [{ HasVintage: true }, ..]))
        {
            return false;
        }

        double[] afterGaps = [.. strands.All.SelectMany(strand => AfterGaps(strand.Reports))];
        return afterGaps.Length >= FewestGaps && 2 * afterGaps.Count(count => count <= SmallCount) > afterGaps.Length;
    }

    /// <summary>
    /// Whether a part without a row has no cases: the table has no zero or blank, but many gaps and small counts.
    /// </summary>
    public static bool HoldForParts(Strands strands)
    {
        if (
            !ListsOnlyCases(strands)
            || !strands.All.Any(strand => Array.Exists(strand.Reports, report => report.Value <= SmallCount))
        )
        {
            return false;
        }

        // Gaps after a part's last row are as likely reports that have not come.
        DateOnly[] dates =
        [
            .. strands.All.SelectMany(strand => strand.Reports).Select(report => report.Date).Distinct().Order(),
        ];
        return strands
                .All.Where(strand => strand.Reports.Length > 0)
                .Sum(strand => Array.BinarySearch(dates, strand.Reports[^1].Date) + 1L - strand.Latest.Length)
            >= FewestGaps;
    }

    public static AbsentZeros In(Strands strands)
    {
        IEnumerable<Report> all = strands.All.SelectMany(strand => strand.Reports);
        var zeros = new AbsentZeros(all.Min(report => report.Date), all.Max(report => report.Date));
        long days = (long)zeros.Last.DaysAfter(zeros.First) * strands.All.Length;
        Limits.Check(days, Limits.LocationDays, "days in all its series together");
        return zeros;
    }

    private static bool ListsOnlyCases(Strands strands) =>
        !strands.HasUnknownCounts
        && !strands.All.Any(strand => Array.Exists(strand.Reports, report => report.Value == 0));

    public Report[] Fill(Report[] reports)
    {
        var days = new Report[Last.DaysAfter(First) + 1];
        for (int day = 0; day < days.Length; day++)
        {
            days[day] = new Report(First.AddDays(day), AsOf: default, Value: 0);
        }

        foreach (Report report in reports)
        {
            days[report.Date.DaysAfter(First)] = report;
        }

        return days;
    }

    private static IEnumerable<double> AfterGaps(Report[] reports) =>
        reports.Skip(1).Where((report, i) => report.Date.DaysAfter(reports[i].Date) > 1).Select(report => report.Value);
}
