namespace FudanCcdc.Pipeline.Jobs;

/// <summary>One row of a CHAP table.</summary>
/// <param name="TimePeriod">As it is written.</param>
/// <param name="Location">The location.</param>
/// <param name="End">The period's last day.</param>
/// <param name="Cases">NaN if they are missing, or if the table has none.</param>
/// <param name="Population">Likewise.</param>
/// <param name="Covariates">Likewise, one for each of the table's.</param>
internal sealed record ChapRow(
    string TimePeriod,
    string Location,
    DateOnly End,
    double Cases,
    double Population,
    double[] Covariates
);

/// <summary>A table of CHAP, the forecasting platform of DHIS2. Its columns are fixed, so nothing is guessed.</summary>
internal sealed partial record ChapTable(string Path, Period Period, string[] Covariates, ChapRow[] Rows)
{
    /// <summary>No real table spans more, and a mistyped year must not fill the memory.</summary>
    private const int MostYears = 200;

    /// <summary>The columns that are no covariate. pandas writes its row numbers under an empty header.</summary>
    private static readonly string[] Fixed =
    [
        "",
        "Unnamed: 0",
        "time_period",
        "location",
        "disease_cases",
        "population",
        "parent",
    ];

    public static ChapTable Read(string path, bool needsCases)
    {
        Sheet sheet = SheetFile.Open(path);
        return SheetFile.Blame(path, () => Interpret(path, sheet, needsCases));
    }

    /// <summary>The counts, with an unknown one for each period that a location lacks, and the covariates as signals.</summary>
    public CaseTable Cases(RunLog log)
    {
        if (Covariates.Length > SignalInput.Most)
        {
            log.Warn(
                $"{Path}: {SignalInput.Most} signals are the limit, so {string.Join(", ", Covariates[SignalInput.Most..])} are not used."
            );
        }

        IEnumerable<SignalTable> signals = Covariates
            .Take(SignalInput.Most)
            .Select((name, index) => new SignalTable(name, TableOf(row => row.Covariates[index], Measure.Rate)));
        return TableOf(row => row.Cases, Measure.Count) with { Signals = [.. signals] };
    }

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
        int[] covariates = needsCases ? [.. Enumerable.Range(0, sheet.Headers.Length).Where(IsCovariate)] : [];
        HashSet<(string, DateOnly)> seen = [];
        ChapRow[] rows = Array.ConvertAll(sheet.Rows, RowOf);
        return needsCases && rows.All(row => double.IsNaN(row.Cases))
            ? throw new InputException("disease_cases is empty in every row. Give a table with counts.")
            : new ChapTable(path, period, Array.ConvertAll(covariates, column => sheet.Headers[column]), rows);

        // One that never changes within a location, such as its altitude, foretells nothing.
        bool IsCovariate(int column) =>
            !Fixed.Contains(sheet.Headers[column], StringComparer.OrdinalIgnoreCase)
            && sheet
                .Rows.Where(row => double.IsFinite(Number(row, column)))
                .GroupBy(row => sheet.Text(row, place), row => Number(row, column))
                .Any(values => values.Min() < values.Max());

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
                    Number(row, people),
                    Array.ConvertAll(covariates, column => Number(row, column))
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

    private CaseTable TableOf(Func<ChapRow, double> valueOf, Measure measure) =>
        new(
            Path,
            "",
            [.. Rows.GroupBy(row => row.Location).Select(rows => FeedOf(rows, valueOf, measure))],
            "a CHAP table"
        );

    private CaseFeed FeedOf(IGrouping<string, ChapRow> rows, Func<ChapRow, double> valueOf, Measure measure)
    {
        DateOnly first = rows.Min(row => row.End);
        double[] counts = [.. Enumerable.Repeat(double.NaN, Period.Between(first, rows.Max(row => row.End)) + 1)];
        foreach (ChapRow row in rows)
        {
            counts[Period.Between(first, row.End)] = valueOf(row);
        }

        CountKind kind = Period.IsMonth ? CountKind.Monthly : CountKind.Weekly;
        return new CaseFeed(new CaseSeries(rows.Key, first, counts, kind) { Period = Period, Measure = measure });
    }
}
