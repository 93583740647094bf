namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// The columns of a reporting triangle: one for each delay, such as value_0w, value_1w and value_>1w.
/// </summary>
/// <param name="Columns">In order of delay.</param>
/// <param name="Step">What each adds to the delay.</param>
/// <param name="Rows">What a row counts.</param>
internal sealed partial record DelayColumns(int[] Columns, Period Step, Period Rows)
{
    /// <summary>Two numbered columns could be anything.</summary>
    private const int FewestDelays = 3;

    /// <summary>Null if the table is no triangle.</summary>
    public static DelayColumns? Find(Sheet sheet, int[] columns, Func<Period> periodOfRows)
    {
        (int Column, Match Header)[] numbered =
        [
            .. columns
                .Select(column => (Column: column, Header: Delay().Match(sheet.Headers[column])))
                .Where(found => found.Header.Success && sheet.ContentOf(found.Column) != Content.Text),
        ];
        if (numbered.Length < FewestDelays || Number(numbered[0].Header) != 0)
        {
            return null;
        }

        // The last column may gather all longer delays, under the number of the one before it.
        bool countsUp = numbered.SkipLast(1).Select((found, i) => Number(found.Header) == i).All(fits => fits);
        if (!countsUp)
        {
            return null;
        }

        string[] words = Vocabulary.WordsOf(sheet.Headers[numbered[0].Column]);
        bool saysWeeks = words.Any(word => word is "w" or "wk" or "week" or "weeks");
        bool saysDays = words.Any(word => word is "day" or "days" || (word == "d" && words[^1] == "d"));
        Period rows = periodOfRows();
        Period unsaid = saysDays ? Period.Day : rows;
        return new DelayColumns([.. numbered.Select(found => found.Column)], saysWeeks ? Period.Week : unsaid, rows);
    }

    /// <summary>A report for each delay. What came with no delay was known on the day after its date.</summary>
    public IEnumerable<Report> Reports(int row, DateOnly date, CountCells cells) =>
        Columns.Select(
            (column, i) => new Report(date, Step.Shift(Rows.EndOf(date).AddDays(1), i), cells.Read(row, column))
        );

    private static int Number(Match header) => int.Parse(header.Groups["n"].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(?:(?:.*[_ .])?(?:delay|lag|d)[_ .]?>?=?(?<n>[0-9]{1,3})(?:\+|_?plus)?"
            + @"|(?:.*[_ .])?>?=?(?<n>[0-9]{1,3})\+?[_ ]?(?:d|days?|w|wk|weeks?|months?))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Delay();
}
