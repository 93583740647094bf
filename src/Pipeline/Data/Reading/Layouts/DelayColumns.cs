namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Finds the delays of a reporting triangle: a column for each, such as value_0w, value_1w and value_>1w, or one column
/// that holds them.
/// </summary>
internal static partial class DelayColumns
{
    /// <summary>Two numbered columns could be anything.</summary>
    private const int FewestDelays = 3;

    private static readonly Vocabulary Delay = new("delay lag verzug retraso atraso retard");

    /// <summary>The columns in order of delay; null if the table is no such triangle.</summary>
    public static (int[] Columns, DelayForm Form)? Across(Sheet sheet, int[] columns, Func<Period> periodOfRows)
    {
        (int Column, Match Header)[] numbered =
        [
            .. columns
                .Select(column => (Column: column, Header: Numbered().Match(sheet.Headers[column])))
                .Where(found => found.Header.Success && sheet.ContentOf(found.Column) != Content.Text),
        ];
        if (numbered.Length < FewestDelays || Number(numbered[0].Header) is not (-1 or 0))
        {
            return null;
        }

        // The last column may gather all longer delays, under the number of the one before it.
        int first = Number(numbered[0].Header);
        bool countsUp = numbered.SkipLast(1).Select((found, i) => Number(found.Header) == first + i).All(fits => fits);
        DelayForm form = FormOf(sheet.Headers[numbered[0].Column], periodOfRows()) with { First = first };
        return countsUp ? ([.. numbered.Select(found => found.Column)], form) : null;
    }

    /// <summary>
    /// A column of whole numbers under a header of delays, which differs between rows of one date and series.
    /// </summary>
    public static DelayForm? Down(Sheet sheet, int[] columns, DateAxis dates, Func<Period> periodOfRows)
    {
        int[] labels = Array.FindAll(columns, column => RowGroups.MayLabel(sheet, column, new ReadOptions()));
        int column = columns.FirstOrDefault(HoldsDelays, -1);
        if (column < 0)
        {
            return null;
        }

        // Between weekly rows, delays of 0, 7 and 14 are days.
        DelayForm form = FormOf(sheet.Headers[column], periodOfRows()) with { Column = sheet.Keys[column] };
        bool areDays = sheet.Cells(column).All(cell => cell.Number.DotDecimal % Period.DaysInWeek == 0);
        return areDays ? form with { Step = PeriodKind.Day } : form;

        (DateOnly?, string) SlotOf(int row) => (dates.Of(row), string.Join('\n', sheet.Texts(row, labels)));

        bool HoldsDelays(int column) =>
            Delay.In(sheet.Headers[column])
            && sheet.ContentOf(column) == Content.Numbers
            && sheet
                .Cells(column)
                .All(cell =>
                    double.IsInteger(cell.Number.DotDecimal) && cell.Number.DotDecimal is >= -1 and <= Limits.Delay
                )
            && sheet
                .Rows.GroupBy(SlotOf)
                .Count(rows => rows.Select(row => sheet.Grid[row, column]).Distinct().Count() >= FewestDelays - 1) > 1;
    }

    private static DelayForm FormOf(string header, Period rows)
    {
        string[] words = Vocabulary.WordsOf(header);
        bool saysWeeks = words.Any(word => word is "w" or "wk" or "week" or "weeks");
        bool saysDays = words.Any(word => word is "day" or "days") || words is [.., "d"];
        return new DelayForm(
            saysWeeks ? PeriodKind.Week
                : saysDays ? PeriodKind.Day
                : rows.Kind,
            rows.Kind
        );
    }

    private static int Number(Match header) => int.Parse(header.Groups["n"].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(?:(?:.*[_ .])?(?:delay|lag|d)[_ .]?>?=?(?<n>-1|[0-9]{1,3})(?:\+|_?plus)?"
            + @"|(?:.*[_ .])?>?=?(?<n>-1|[0-9]{1,3})\+?[_ ]?(?:d|days?|w|wk|weeks?|months?))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Numbered();
}
