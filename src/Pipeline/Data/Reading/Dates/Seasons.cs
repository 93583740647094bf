namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Weeks or months that are listed under a season or a fiscal year, which spans two calendar years.</summary>
/// <param name="sheet">The table.</param>
/// <param name="column">Its column of years or seasons.</param>
/// <param name="period">What the numbers beside it count.</param>
internal sealed partial class Seasons(Sheet sheet, int column, Period period)
{
    /// <summary>
    /// Influenza seasons and many fiscal years start in October. It is only ever offered as an example.
    /// </summary>
    private const double UsualStartInYear = 0.75;

    private int PerYear => (int)period.PerYear;

    /// <summary>A column of seasons, such as 2024 or 2024/25, under a header that says so.</summary>
    public static int? Find(Sheet sheet) =>
        sheet.FirstColumn(column =>
            (Vocabulary.Season.In(sheet.Headers[column]) || Vocabulary.Year.In(sheet.Headers[column]))
            && sheet.Sample(column).Any()
            && sheet.Sample(column).All(cell => FirstYear(cell) > 0)
        );

    /// <summary>As 2024/25 does. 2024-03 is a month.</summary>
    public static bool NamesBothYears(Cell cell) =>
        BothYears().IsMatch(cell.Text)
        && cell.Text.EndsWith($"{(FirstYear(cell) + 1) % 100:00}", StringComparison.Ordinal);

    /// <summary>The year of 2024, 2024.0, 2024/2025 and 2024-25; 0 for anything else.</summary>
    public static int FirstYear(Cell cell)
    {
        double year = BothYears().Match(cell.Text) is { Success: true } both
            ? DateReadings.Year(both.Groups[1].Value)
            : DateReadings.CommonYear(cell.Number.DotDecimal);
        return double.IsInteger(year) && year is >= DateReadings.FirstYear and <= DateReadings.LastYear ? (int)year : 0;
    }

    /// <summary>
    /// Gives each row its calendar year. They are in the table's order. Returns the form, with its seasons.
    /// </summary>
    public DateForm ToCalendarYears(
        (int Year, int Number)[] rows,
        DateForm form,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        bool namesBothYears = sheet.Sample(column).Any(cell => BothYears().IsMatch(cell.Text));
        int? start = options.SeasonStart ?? options.SeasonEnd + 1;
        if (start is null)
        {
            start = StartShownByOrder(rows);
            if (
                start is null
                && !namesBothYears
                && (!Vocabulary.Season.In(sheet.Headers[column]) || TurnsWithTheCalendar(rows))
            )
            {
                // Until a year has turned, a later file may yet show that these are seasons.
                return TurnsWithTheCalendar(rows) ? form with { SeasonStart = 1 } : form;
            }

            if (start is null || !namesBothYears)
            {
                throw Doubt(start);
            }
        }

        int firstYear = options.SeasonEnd is null || namesBothYears ? 0 : -1;
        notes.Add($"each '{sheet.Headers[column]}' starts with {period.Name} {start}");
        foreach (ref (int Year, int Number) row in rows.AsSpan())
        {
            row.Year += firstYear + (row.Number < start ? 1 : 0);
        }

        return firstYear == 0 ? form with { SeasonStart = start } : form with { SeasonEnd = start - 1 };
    }

    [GeneratedRegex(@"^((?:19|20)[0-9]{2})\s?[-/–]\s?(?:19|20)?[0-9]{2}$")]
    private static partial Regex BothYears();

    private bool Wraps(int before, int after) => before >= PerYear && after == 1;

    private bool TurnsWithTheCalendar((int Year, int Number)[] rows) =>
        rows.Zip(rows.Skip(1))
            .Concat(rows.Skip(1).Zip(rows))
            .Any(pair => Wraps(pair.First.Number, pair.Second.Number) && pair.Second.Year == pair.First.Year + 1);

    /// <summary>
    /// Where dates go back within one year of the column, in either order of rows; null if they never do.
    /// </summary>
    private int? StartShownByOrder((int Year, int Number)[] rows) =>
        TurnsWithTheCalendar(rows)
            ? null
            : StartOfRun([.. rows.Distinct()]) ?? StartOfRun([.. rows.Reverse().Distinct()]);

    /// <summary>
    /// The year changes between neighbouring numbers, or a year's rows run through New Year and stop short.
    /// </summary>
    private int? StartOfRun((int Year, int Number)[] rows)
    {
        List<int> starts = [];
        foreach (int[] numbers in rows.GroupBy(row => row.Year, row => row.Number).Select(year => year.ToArray()))
        {
            bool[] falls =
            [
                .. numbers
                    .Zip(numbers.Skip(1))
                    .Where(pair => pair.Second < pair.First)
                    .Select(pair => Wraps(pair.First, pair.Second)),
            ];
            if (falls is [true] && numbers[^1] < numbers[0] && numbers[0] <= PerYear)
            {
                starts.Add(numbers[0]);
            }
        }

        // The table's first season may start late.
        return starts.Count == 0 ? null : starts.Min();
    }

    private InputException Doubt(int? shown)
    {
        int start = shown ?? ((int)(UsualStartInYear * PerYear) + 1);
        string evidence = shown is null
            ? "names seasons, and the rows do not show when one starts"
            : $"runs from {period.Name} {start} into the next year, so it is no calendar year";
        Remedy[] named = [new("--season-start", $"{start}"), new("--season-end", $"{start - 1}")];
        bool isFiscal = Vocabulary.WordsOf(sheet.Headers[column]).Any(word => word is "fiscal" or "fy");
        return new InputException(
            $"'{sheet.Headers[column]}' {evidence}. If a season is named for the year in which it starts, "
                + $"give --season-start {start}; if for that in which it ends, --season-end {start - 1}."
        )
        {
            Choices = isFiscal ? [named[1], named[0]] : named,
        };
    }
}
