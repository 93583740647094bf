namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The column that says when each row was published.</summary>
/// <param name="Column">-1 if there is none.</param>
/// <param name="Others">Further columns that say so too, and are therefore not the dates.</param>
/// <param name="MayHoldAdditions">Its name is also used where each row holds only the newly reported cases.</param>
internal sealed record VintageColumn(int Column, int[] Others, bool MayHoldAdditions)
{
    private static readonly string[] SureNames = ["asof", "asofdate", "dateasof", "vintage", "vintagedate"];

    /// <summary>
    /// Names that may also head a table's only dates. The nearest to a day of publication comes first.
    /// </summary>
    private static readonly string[] LikelyNames =
    [
        "releasedate",
        "issuedate",
        "issue",
        "version",
        "snapshotdate",
        "publicationdate",
        "datenstand",
        "reportdate",
        "datereport",
        "dateofreport",
        "reporteddate",
        "datereported",
    ];

    public static VintageColumn Find(Sheet sheet, ReadOptions options)
    {
        // The words are joined, so that as_of, AsOf and "as of" are alike.
        string[] names = Array.ConvertAll(sheet.Headers, header => string.Concat(Vocabulary.WordsOf(header)));
        int[] sure = Called(SureNames);
        int[] likely = Array.FindAll(Called(LikelyNames), column => HoldsSeveralDates(sheet, column));
        int[] all = [.. sure, .. likely];
        int[] rest = [.. sheet.Columns.Except(all)];
        bool hasOtherDates = rest.Any(column => MayDateRows(sheet, column, all));
        if (!hasOtherDates)
        {
            // A lone as_of_date dates the counts themselves.
            bool isOnlyDate = likely.Length == 0 && !rest.Any(column => MayBePartOfDate(sheet, column));
            all = isOnlyDate && options.DateColumn is null ? [] : sure;
        }

        return all.Length == 0
            ? new VintageColumn(-1, [], MayHoldAdditions: false)
            : new VintageColumn(all[0], all[1..], names[all[0]].Contains("report", StringComparison.Ordinal));

        int[] Called(string[] known) =>
            [
                .. known
                    .Select(name => Array.IndexOf(names, name))
                    .Where(column => column >= 0)
                    .Where(column =>
                        !sheet.Headers[column].Equals(options.DateColumn, StringComparison.OrdinalIgnoreCase)
                    ),
            ];
    }

    /// <summary>Issues numbered as weeks follow the same system as the dates.</summary>
    public DateAxis? Axis(Sheet sheet, DateAxis dates, ReadOptions options, ReadingNotes notes)
    {
        if (Column < 0)
        {
            return null;
        }

        if (dates.Numbered == PeriodKind.Week && WeekNumbers.AreWrittenIn(sheet, Column))
        {
            DateOnly end = sheet.Rows.Select(dates.Of).OfType<DateOnly>().FirstOrDefault();
            WeekSystem system = end.DayOfWeek == DayOfWeek.Sunday ? WeekSystem.Iso : WeekSystem.Mmwr;
            return WeekNumbers.Axis(sheet, [Column], options with { Weeks = system }, notes);
        }

        return DateAxis.OfColumn(sheet, Column, options, notes);
    }

    private static bool HoldsSeveralDates(Sheet sheet, int column) =>
        (sheet.ContentOf(column) == Content.Dates || WeekNumbers.AreWrittenIn(sheet, column))
        && sheet.Sample(column).Distinct().Skip(1).Any();

    private static bool MayBePartOfDate(Sheet sheet, int column) =>
        sheet.ContentOf(column) == Content.Dates
        || SerialDates.AreIn(sheet, column)
        || Vocabulary.Year.In(sheet.Headers[column]);

    /// <summary>A day beside its own month is one axis, written twice.</summary>
    private static bool HoldsMonthsBeside(Sheet sheet, int column, int published) =>
        MonthNumbers.AreInOneColumn(sheet, column)
        && sheet.Rows.Any(row => IsAfter(sheet.Grid[row, published].Date, MonthNumbers.Of(sheet.Grid[row, column])));

    private static bool IsAfter(DateReadings day, DateOnly? end) =>
        end is not null && (day.DayFirst ?? day.MonthFirst) > end && (day.MonthFirst ?? day.DayFirst) > end;

    private static int CountPairs(Sheet sheet, int one, int other) =>
        sheet.Rows.Select(row => (sheet.Grid[row, one], sheet.Grid[row, other])).Distinct().Count();

    /// <summary>Dates that vary, and are not just the dates of publication again.</summary>
    private static bool MayDateRows(Sheet sheet, int column, int[] published)
    {
        if (published.Length == 0)
        {
            return false;
        }

        if (WeekNumbers.AreInOneColumn(sheet, column))
        {
            // A week beside its own date is one axis, written twice.
            int weeks = sheet.Cells(column).Distinct().Count();
            int pairs = CountPairs(sheet, column, published[0]);
            bool isReportDate = Vocabulary
                .WordsOf(sheet.Headers[published[0]])
                .Any(word => word.StartsWith("report", StringComparison.Ordinal));
            return !isReportDate || (pairs > weeks && pairs > sheet.Cells(published[0]).Distinct().Count());
        }

        return (sheet.ContentOf(column) == Content.Dates || HoldsMonthsBeside(sheet, column, published[0]))
            && sheet.Sample(column).Distinct().Skip(1).Any()
            && sheet.Rows.Any(row => sheet.Grid[row, column] != sheet.Grid[row, published[0]]);
    }
}
