namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Recognises a table that lists only periods with cases, and gives the others their zeros.</summary>
internal sealed record AbsentZeros(DateOnly First, DateOnly Last)
{
    /// <summary>Fewer gaps may be holidays or lost reports.</summary>
    private const int FewestGaps = 5;

    /// <summary>Beside a count no larger than this, a day with no case is likely.</summary>
    private const double SmallCount = 3;

    /// <summary>
    /// Whether absent days are zeros on the table's own evidence. For weeks and months, that only warns.
    /// </summary>
    public static bool Guess(Strands strands, CountKind kind, Measure measure, ReadOptions options, ReadingNotes notes)
    {
        if (options.Absent == AbsentPeriods.Zero && kind == CountKind.Cumulative)
        {
            throw new InputException("its numbers are running totals, which need no zeros. Leave out --absent.");
        }

        if (kind == CountKind.Cumulative || measure != Measure.Count)
        {
            return false;
        }

        Period period =
            kind == CountKind.Daily ? Period.Day
            : kind == CountKind.Weekly ? Period.Week
            : Period.Month;
        if (options.Absent is not null)
        {
            if (options.Absent == AbsentPeriods.Zero && BusyWithGaps(strands, period) is Strand busy)
            {
                string name = busy.Labels.Length > 0 ? string.Join('/', busy.Labels) : "the series";
                notes.Contradict(
                    $"--absent zero is given, though {name} lacks rows and never has under "
                        + $"{PartGaps.TooManyForZero} cases"
                );
            }

            return false;
        }

        bool areShown = AreShownBy(strands, period);
        if (areShown && !period.IsDay && options.By.Count == 0)
        {
            notes.Warn(
                $"it lists only {period.Name}s with cases, and the others are taken as unknown. "
                    + "If they had none, give --absent zero; if not, --absent unknown"
            );
        }

        return areShown && period.IsDay;
    }

    /// <summary>
    /// Such a table has no zero and no empty count, and most of its gaps end in a small count, where a gap in reporting
    /// ends in a large one.
    /// </summary>
    private static bool AreShownBy(Strands strands, Period period)
    {
        if (!ListsOnlyCases(strands) || strands.All.Any(strand => strand.Reports is [{ HasVintage: true }, ..]))
        {
            return false;
        }

        double[] afterGaps = AfterGaps(strands, period);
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

    /// <summary>A zero for each period of the table that a location's reports lack.</summary>
    /// <param name="reports">Dated by their periods' last days.</param>
    /// <param name="period">Their period.</param>
    /// <param name="daysToEnd">How far the table's own dates lie before those.</param>
    public Report[] Fill(Report[] reports, Period period, int daysToEnd)
    {
        HashSet<DateOnly> listed = [.. reports.Select(report => report.Date)];
        bool hasVintages = reports is [{ HasVintage: true }, ..];
        DateOnly first = period.EndOf(First.AddDays(daysToEnd));
        IEnumerable<Report> zeros = period
            .Ends(first, period.Between(first, Last.AddDays(daysToEnd)) + 1)
            .Where(end => !listed.Contains(end))
            .Select(end => new Report(end, hasVintages ? end.AddDays(1) : default, Value: 0));
        return [.. reports.Concat(zeros).OrderBy(report => report.Order)];
    }

    /// <summary>Without the zeros that follow busy periods, or lead up to them, which are reports that have not come.</summary>
    /// <param name="listed">A location's own reports.</param>
    /// <param name="filled">The same with all zeros.</param>
    public static Report[] Likely(Report[] listed, Report[] filled)
    {
        const int Nearest = 4;
        Report[] latest = Vintages.Latest(listed);
        DateOnly[] dates = Array.ConvertAll(latest, report => report.Date);
        return Array.FindAll(filled, report =>
        {
            int found = Array.BinarySearch(dates, report.Date);
            int first = Math.Max(0, ~found - Nearest);
            return found >= 0
                || latest.Take(first..(~found == 0 ? Nearest : ~found)).DefaultIfEmpty().Average(near => near.Value)
                    < PartGaps.TooManyForZero;
        });
    }

    /// <summary>A series that lacks some periods, and is too busy in all the others to have had no case.</summary>
    private static Strand? BusyWithGaps(Strands strands, Period period)
    {
        AbsentZeros table = In(strands);
        int periods = period.Between(table.First, table.Last) + 1;
        return Array.Find(strands.All, strand =>
            strand.Latest is { Length: > 0 } reports
            && reports.Length < periods
            && reports.All(report => report.Value >= PartGaps.TooManyForZero)
        );
    }

    private static double[] AfterGaps(Strands strands, Period period) =>
        [
            .. from strand in strands.All
            from pair in strand.Reports.Zip(strand.Reports.Skip(1))
            where period.Between(pair.First.Date, pair.Second.Date) > 1
            select pair.Second.Value,
        ];
}
