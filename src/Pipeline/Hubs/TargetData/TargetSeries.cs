namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One target's observations by location, with all their vintages.</summary>
internal sealed record TargetSeries(string Source, IReadOnlyDictionary<string, Report[]> ByLocation)
{
    private static readonly string[] WordsForAll = ["all", "overall", "total", "all ages", "00+"];

    /// <summary>
    /// New cases fall at least once for so many rises, and totals at most once for the second number.
    /// </summary>
    private const int RisesPerFall = 4;
    private const int RisesPerCorrection = 20;

    /// <summary>Whether its values are running totals, if that is known.</summary>
    public bool? AreTotals { get; init; }

    public IEnumerable<Report> Reports => ByLocation.Values.SelectMany(reports => reports);

    public bool IsDaily => 2 * ByLocation.Values.Count(own => Rhythms.IsDaily(Rhythms.DatesOf(own))) > ByLocation.Count;

    /// <summary>Whether the values fall too often to be running totals.</summary>
    public bool OftenFall() => Moves() is var moves && RisesPerFall * moves.Falls > moves.Rises;

    /// <summary>How many times a location's values rise, if they hardly ever fall; otherwise 0.</summary>
    public double SteadyRises() =>
        Moves() is var moves && moves.Rises > RisesPerCorrection * moves.Falls
            ? (double)moves.Rises / ByLocation.Count
            : 0;

    public TargetSeries Times(double factor) =>
        Change(reports => reports.Select(report => report with { Value = factor * report.Value }));

    public static string WeeksAssumed(string source, Period week) =>
        $"{source}: each date is taken to lie in a week that ends on a {week.LastWeekday}.";

    public static bool MeansAll(string label) => WordsForAll.Contains(label, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The rows of one stratum, such as an age group. Where the table has groups that the hub does not ask about, their
    /// total is taken. The locations are null for a hub that has none.
    /// </summary>
    public static TargetSeries From(TargetRows found, HubLocations? locations, Dictionary<string, string> stratum)
    {
        TargetTable table = found.Table;
        Sheet sheet = table.Sheet;
        int place = locations?.ColumnIn(sheet, table.LabelColumns) ?? -1;
        IReadOnlyList<int> rows = found.Rows;
        foreach (int column in table.LabelColumns.Where(column => column != place))
        {
            if (stratum.TryGetValue(sheet.Headers[column], out string? wanted))
            {
                rows = [.. rows.Where(row => sheet.Text(row, column) == wanted)];
            }
            else if (!IsAboutPlace(sheet.Headers[column]) && rows.Any(row => MeansAll(sheet.Text(row, column))))
            {
                rows = [.. rows.Where(row => MeansAll(sheet.Text(row, column)))];
            }
        }

        var byLocation = new SortedDictionary<string, Report[]>(StringComparer.Ordinal);
        foreach (IGrouping<string?, int> group in rows.GroupBy(Code).Where(group => group.Key is not null))
        {
            IEnumerable<Report> reports = table.WithWithdrawals([.. group]).Distinct();
            byLocation[group.Key!] = [.. reports.OrderBy(report => report.Order)];
        }

        return new TargetSeries(table.Source, byLocation) { AreTotals = table.AreTotals };

        string? Code(int row) => locations is null ? HubTarget.Everywhere : locations.CodeOf(sheet.Text(row, place));
    }

    /// <summary>The same series, with each period dated by its last day.</summary>
    public TargetSeries In(Period period) =>
        Change(reports =>
            reports.Select(report => report with { Date = period.EndOf(report.Date) }).OrderBy(report => report.Order)
        );

    /// <summary>What a round's forecasters could know.</summary>
    /// <param name="due">Vintages published on this day are the last that count.</param>
    /// <param name="lastUndated">The last date that counts, of rows that do not say when they were published.</param>
    public TargetSeries KnownOn(DateOnly due, DateOnly lastUndated) =>
        Change(reports =>
                reports.Where(report =>
                    report.Date < due && (report.HasVintage ? report.AsOf <= due : report.Date <= lastUndated)
                )
            )
            .Change(WithoutOldClashes);

    /// <summary>The first date on which a location has two different values in one vintage, if any.</summary>
    public DateOnly? FirstClash(string location) =>
        ByLocation[location]
            .Zip(ByLocation[location].Skip(1))
            .Where(pair => pair.First.Order == pair.Second.Order)
            .Select(pair => (DateOnly?)pair.First.Date)
            .FirstOrDefault();

    /// <summary>The locations that have one value for each date, as the models take them.</summary>
    public CaseTable ToCases(Measure measure, Period ofTarget, ReadOptions window)
    {
        (CountKind kind, Period period) = IsDaily
            ? (CountKind.Daily, Period.Day)
            : (ofTarget.IsMonth ? CountKind.Monthly : CountKind.Weekly, ofTarget);
        kind = AreTotals == true ? CountKind.Cumulative : kind;
        CaseFeed[] feeds =
        [
            .. ByLocation
                .Where(pair => FirstClash(pair.Key) is null)
                .Select(pair => new CaseFeed(pair.Key, pair.Value, kind, period, measure, window)),
        ];
        return new CaseTable(Source, Sha256: "", feeds, Reading: "a hub's target data");
    }

    /// <summary>
    /// A vintage that gives a date two values says nothing of it, which matters only if none came later.
    /// </summary>
    private static IEnumerable<Report> WithoutOldClashes(Report[] reports) =>
        reports
            .GroupBy(report => report.Date)
            .SelectMany(date =>
                date.GroupBy(report => report.AsOf).Where(same => same.Count() == 1 || same.Key == date.Last().AsOf)
            )
            .SelectMany(same => same);

    private Movements Moves() =>
        new(new Strands([], [.. ByLocation.Values.Select(reports => new Strand([], reports))], ""));

    private static bool IsAboutPlace(string column) =>
        column.StartsWith("location", StringComparison.Ordinal) || column is "abbreviation" or "state" or "region";

    private TargetSeries Change(Func<Report[], IEnumerable<Report>> change) =>
        this with
        {
            ByLocation = ByLocation
                .Select(pair => KeyValuePair.Create(pair.Key, change(pair.Value).ToArray()))
                .Where(pair => pair.Value.Length > 0)
                .ToDictionary(),
        };
}
