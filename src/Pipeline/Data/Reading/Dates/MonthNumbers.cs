namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Turns years and months, in one column or two, into the last day of each month.</summary>
internal static partial class MonthNumbers
{
    /// <summary>Share of a column's different texts that must be months. The rest may be footnotes.</summary>
    private const double ShareOfMonths = 0.6;

    /// <summary>As DHIS2 heads them.</summary>
    private static readonly Vocabulary Periods = new("period* période período pe");

    /// <summary>Null if no column, and no pair of them, holds months.</summary>
    public static DateAxis? Find(Sheet sheet, int? year, ReadOptions options, ReadingNotes notes)
    {
        if (sheet.FirstColumn(column => AreInOneColumn(sheet, column)) is int both)
        {
            return Axis(sheet, [both], options, notes);
        }

        return year is not null && sheet.FirstColumn(column => AreMonthsOfYear(sheet, column)) is int month
            ? Axis(sheet, [year.Value, month], options, notes)
            : null;
    }

    /// <summary>
    /// 2010-01, 01/2010, 2010M01, January 2010 and Jan-10, and 201001 under a header about dates. They must mostly
    /// follow one another, which the seasons 2009-10 and 2010-11 do not.
    /// </summary>
    public static bool AreInOneColumn(Sheet sheet, int column)
    {
        string header = sheet.Headers[column];
        bool saysSo = Vocabulary.Month.In(header) || Vocabulary.Date.In(header) || Periods.In(header);
        if (sheet.ContentOf(column) != Content.Text && !saysSo)
        {
            return false;
        }

        Cell[] cells = [.. sheet.Sample(column).Distinct()];
        DateOnly[] months = [.. cells.Select(Of).OfType<DateOnly>()];
        return months.Length > ShareOfMonths * cells.Length && Rhythms.AreMonthly(months);
    }

    /// <summary>1 to 12 under a header about months, or months' names under any.</summary>
    public static bool AreMonthsOfYear(Sheet sheet, int column)
    {
        Cell[] cells = [.. sheet.Sample(column).Distinct()];
        bool saysMonth = Vocabulary.Month.In(sheet.Headers[column]);
        int months = cells.Count(cell => (saysMonth || !cell.IsNumber) && MonthOf(cell.Text) > 0);
        return months > ShareOfMonths * cells.Length && (saysMonth || months > 2);
    }

    public static DateAxis Axis(Sheet sheet, int[] columns, ReadOptions options, ReadingNotes notes)
    {
        (int Year, int Month)[] months = Array.ConvertAll(sheet.Rows, row =>
            columns is [int year, int month]
                ? (Seasons.FirstYear(sheet.Grid[row, year]), MonthOf(sheet.Text(row, month)))
                : Parse(sheet.Text(row, columns[0]))
        );

        // A merged cell gives its year only to the first of its rows.
        for (int index = 1; index < months.Length && columns.Length > 1; index++)
        {
            if (sheet.Grid[sheet.Rows[index], columns[0]].IsEmpty && months[index].Month == months[index - 1].Month + 1)
            {
                months[index].Year = months[index - 1].Year;
            }
        }

        var form = new DateForm(sheet.KeysOf(columns), DateSpelling.Month);
        if (columns.Length > 1)
        {
            form = new Seasons(sheet, columns[0], Period.Month).ToCalendarYears(months, form, options, notes);
        }

        var ends = new DateOnly?[sheet.Grid.Rows];
        foreach ((int row, (int, int) month) in sheet.Rows.Zip(months))
        {
            ends[row] = End(month);
        }

        return new DateAxis(columns, row => ends[row], form, Numbered: PeriodKind.Month);
    }

    public static DateOnly? Of(Cell cell) => End(Parse(cell.Text));

    private static (int Year, int Month) Parse(string text) =>
        YearAndMonth().Match(text) is { Success: true } match
            ? (DateReadings.Year(match.Groups["year"].Value), MonthOf(match.Groups["month"].Value))
            : default;

    /// <summary>From a number or a name; 0 for anything else.</summary>
    private static int MonthOf(string text)
    {
        double number = NumberReadings.Of(text.TrimEnd('月', '월')).DotDecimal;
        if (double.IsNaN(number))
        {
            return DateReadings.MonthOf(text.ToLowerInvariant());
        }

        return double.IsInteger(number) && number is >= 1 and <= Period.MonthsInYear ? (int)number : 0;
    }

    private static DateOnly? End((int Year, int Month) month) =>
        DateReadings.Make(month.Year, month.Month, day: 1) is DateOnly first ? Period.Month.EndOf(first) : null;

    [GeneratedRegex(
        @"^(?:(?<year>[0-9]{4})(?:[-/_ 年년]\s?|-?[Mm]|(?=[0-9]{2}$))(?<month>[0-9]{1,2})[月월]?"
            + @"|(?<month>[0-9]{1,2})[-/ ](?<year>[0-9]{4})"
            + @"|(?<year>[0-9]{4})[-/_ ]?(?<month>\p{L}{3,10})\.?"
            + @"|(?<month>\p{L}{3,10})\.?,?(?:[-/_ ]| de )?(?<year>[0-9]{4})"
            + @"|(?<month>\p{L}{3,10})\.?[-/](?<year>[0-9]{2}))$"
    )]
    private static partial Regex YearAndMonth();
}
