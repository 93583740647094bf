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
    /// ends in a large one. Null for any other table.
    /// </summary>
    public static AbsentZeros? Find(Strands strands)
    {
        IEnumerable<Report> all = strands.All.SelectMany(strand => strand.Reports);
        if (strands.HasUnknownCounts || all.Any(report => report.Value == 0 || report.HasVintage))
        {
            return null;
        }

        double[] afterGaps = [.. strands.All.SelectMany(strand => AfterGaps(strand.Reports))];
        if (afterGaps.Length < FewestGaps || 2 * afterGaps.Count(count => count <= SmallCount) <= afterGaps.Length)
        {
            return null;
        }

        var zeros = new AbsentZeros(all.Min(report => report.Date), all.Max(report => report.Date));
        long days = (long)zeros.Last.DaysAfter(zeros.First) * strands.All.Length;
        Limits.Check(days, Limits.LocationDays, "days in all its series together");
        return zeros;
    }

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
