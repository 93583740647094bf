namespace FudanCcdc.Pipeline.Jobs;

/// <summary>One row of a CHAP table.</summary>
/// <param name="TimePeriod">As it is written.</param>
/// <param name="Location">The location.</param>
/// <param name="End">The period's last day.</param>
/// <param name="Cases">NaN if they are missing, or if the table has none.</param>
/// <param name="Population">Likewise.</param>
internal sealed record ChapRow(string TimePeriod, string Location, DateOnly End, double Cases, double Population);

/// <summary>A table of CHAP, the forecasting platform of DHIS2. Its columns are fixed, so nothing is guessed.</summary>
internal sealed partial record ChapTable(string Path, Period Period, ChapRow[] Rows)
{
    /// <summary>No real table spans more, and a mistyped year must not fill the memory.</summary>
    private const int MostYears = 200;

    public static ChapTable Read(string path, bool needsCases)
    {
        Sheet sheet = SheetFile.Open(path);
        return SheetFile.Blame(path, () => Interpret(path, sheet, needsCases));
    }

    /// <summary>The counts, with an unknown one for each period that a location lacks.</summary>
    public CaseTable Cases() => new(Path, "", [.. Rows.GroupBy(row => row.Location).Select(FeedOf)], "a CHAP table");

    private static ChapTable Interpret(string path, Sheet sheet, bool needsCases)
    {
        string[] needed = needsCases ? ["time_period", "location", "disease_cases"] : ["time_period", "location"];
        if (needed.Any(name => sheet.Find(name) < 0) || sheet.Rows.Length == 0)
        {
            throw new InputException(
                $"a CHAP table needs the columns {string.Join(", ", needed)}, and at least one row."
            );
        }

        int time = sheet.Find("time_period");
        int place = sheet.Find("location");
        int cases = needsCases ? sheet.Find("disease_cases") : -1;
        int people = sheet.Find("population");
        Period period = PeriodOf(sheet.Rows[0]).Period;
        DateOnly first = PeriodOf(sheet.Rows[0]).End;
        HashSet<(string, DateOnly)> seen = [];
        ChapRow[] rows = Array.ConvertAll(sheet.Rows, RowOf);
        return needsCases && rows.All(row => double.IsNaN(row.Cases))
            ? throw new InputException("disease_cases is empty in every row. Give a table with counts.")
            : new ChapTable(path, period, rows);

        ChapRow RowOf(int row)
        {
            (Period own, DateOnly end) = PeriodOf(row);
            if (own != period || Math.Abs(end.Year - first.Year) > MostYears)
            {
                throw sheet.BadCell(row, time, "does not fit the first row's period. Give all rows one kind.");
            }

            if (!seen.Add((sheet.Text(row, place), end)))
            {
                throw sheet.BadCell(row, time, "is given twice for this location. Keep one row.");
            }

            bool isBad = cases >= 0 && !sheet.Grid[row, cases].IsMissing && !(Number(row, cases) >= 0);
            return isBad
                ? throw sheet.BadCell(row, cases, "is not a count. Give 0 or more, or leave it empty.")
                : new ChapRow(
                    sheet.Text(row, time),
                    sheet.Text(row, place),
                    end,
                    Number(row, cases),
                    Number(row, people)
                );
        }

        double Number(int row, int column) =>
            Formats.ParseNumber(sheet.Text(row, column)) is var value && double.IsFinite(value) ? value : double.NaN;

        (Period Period, DateOnly End) PeriodOf(int row) =>
            Parse(sheet.Text(row, time))
            ?? throw sheet.BadCell(row, time, "is no month or week. Write 2023-01, 2023-W01 or 2023-01-02/2023-01-08.");
    }

    /// <summary>Weeks marked W are ISO's, from Monday to Sunday. Those marked S or SunW start on Sunday.</summary>
    private static (Period Period, DateOnly End)? Parse(string text)
    {
        if (
            text.Split('/') is [var from, var to]
            && Formats.ParseIso(from) is DateOnly start
            && Formats.ParseIso(to) is DateOnly end
        )
        {
            Period period = end.DaysAfter(start) < Period.DaysInWeek ? Period.WeekEndingOn(end) : Period.Month;
            return period.StartOf(end) == start && period.EndOf(start) == end ? (period, end) : null;
        }

        if (Numbered().Match(text) is not { Success: true } match)
        {
            return null;
        }

        int year = int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture);
        int number = int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
        if (!match.Groups["week"].Success)
        {
            return number is >= 1 and <= Period.MonthsInYear
                ? (Period.Month, Period.Month.EndOf(new DateOnly(year, number, 1)))
                : null;
        }

        WeekSystem system = match.Groups["week"].Value == "W" ? WeekSystem.Iso : WeekSystem.Mmwr;
        return WeekNumbers.End((year, number), system) is DateOnly last ? (Period.WeekEndingOn(last), last) : null;
    }

    [GeneratedRegex("^(?<year>[12][0-9]{3})-?(?<week>W|SunW|S)?(?<number>[0-9]{1,2})$")]
    private static partial Regex Numbered();

    private CaseFeed FeedOf(IGrouping<string, ChapRow> rows)
    {
        DateOnly first = rows.Min(row => row.End);
        double[] counts = [.. Enumerable.Repeat(double.NaN, Period.Between(first, rows.Max(row => row.End)) + 1)];
        foreach (ChapRow row in rows)
        {
            counts[Period.Between(first, row.End)] = row.Cases;
        }

        CountKind kind = Period.IsMonth ? CountKind.Monthly : CountKind.Weekly;
        return new CaseFeed(new CaseSeries(rows.Key, first, counts, kind) { Period = Period });
    }
}
