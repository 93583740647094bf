namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// A table's releases, of which only what each one changed is kept. NaN is a value that was withdrawn.
/// </summary>
internal sealed class Archive
{
    /// <summary>
    /// A release that ends more than this many periods early is of an earlier time, and withdraws nothing later.
    /// </summary>
    private const int MostWithdrawnAtEnd = 2;

    /// <summary>Each location's reports, by date and then as-of date.</summary>
    private readonly OrderedDictionary<string, Report[]> byLocation = [];

    public Archive(IEnumerable<(string Location, Report Report)> rows)
    {
        foreach (IGrouping<string, Report> own in rows.GroupBy(row => row.Location, row => row.Report))
        {
            byLocation[own.Key] = [.. own.OrderBy(report => report.Order)];
        }
    }

    public required Action<string> Warn { get; init; }

    public IEnumerable<(string Location, Report Report)> Rows =>
        byLocation.SelectMany(own => own.Value.Select(report => (own.Key, report)));

    /// <summary>Adds a release, which may be older than others. What those said stays as it was.</summary>
    /// <param name="release">A table as it was downloaded.</param>
    /// <param name="asOf">The day of its publication.</param>
    /// <param name="kind">How the archive holds its numbers.</param>
    /// <returns>How many values it adds, revises or withdraws.</returns>
    public int Add(CaseTable release, DateOnly asOf, CountKind kind)
    {
        CaseFeed[] feeds = [.. release.Feeds.Where(feed => feed.Latest.Length > 0)];
        DateOnly last = feeds.Max(feed => feed.Latest.End);
        if (last > release.Period.EndOf(asOf, 1))
        {
            throw new InputException(
                $"{release.Source}: it has counts up to {last.Iso()}, so it was not published on {asOf.Iso()}. "
                    + "Correct that date."
            );
        }

        if (IsEarlierCopy(release, asOf, last, kind))
        {
            Warn($"{release.Source}: it is a copy of an earlier release, which ends on {last.Iso()}, and is left out.");
            return 0;
        }

        DateOnly? next = Rows.Where(row => row.Report.AsOf > asOf).Min(row => (DateOnly?)row.Report.AsOf);
        int changes = 0;
        foreach (CaseFeed feed in feeds)
        {
            string location = NameOf(feed, release);
            Report[] kept = byLocation.GetValueOrDefault(location, []);
            Dictionary<DateOnly, double> known = ValuesOn(kept, asOf);
            Dictionary<DateOnly, double> given = ValuesOf(feed, kind);
            DateOnly first = given.Keys.Min();
            DateOnly end = feed.Latest.Period.EndOf(last, MostWithdrawnAtEnd);
            end = known.Keys.Any(date => date > end) ? last : end;
            foreach (DateOnly date in known.Keys.Where(date => date >= first && date <= end))
            {
                given.TryAdd(date, double.NaN);
            }

            Report[] changed =
            [
                .. given
                    .Where(value => !value.Value.Equals(known.GetValueOrDefault(value.Key, double.NaN)))
                    .Select(value => new Report(value.Key, asOf, value.Value)),
            ];

            // The next release left these dates as they had been, which now has to be said.
            IEnumerable<Report> restored = changed
                .Where(report => next is not null && known.ContainsKey(report.Date))
                .Select(report => new Report(report.Date, next!.Value, known[report.Date]));
            byLocation[location] = Vintages.Changes([
                .. changed
                    .Concat(kept)
                    .Concat(restored)
                    .DistinctBy(report => report.Order)
                    .OrderBy(report => report.Order),
            ]);
            changes += changed.Length;
        }

        return changes;
    }

    private static Dictionary<DateOnly, double> ValuesOf(CaseFeed feed, CountKind kind) =>
        (feed.Latest with { Kind = kind }).Reports().ToDictionary(report => report.Date, report => report.Value);

    /// <summary>A cache may serve an old table, which would seem to take back all that has come since.</summary>
    private bool IsEarlierCopy(CaseTable release, DateOnly asOf, DateOnly last, CountKind kind)
    {
        DateOnly? wentOn = Rows.Where(row => row.Report.Date > last && row.Report.AsOf <= asOf)
            .Min(row => (DateOnly?)row.Report.AsOf);
        IEnumerable<DateOnly> days = Rows.Select(row => row.Report)
            .Where(report => report.AsOf < wentOn && report.AsOf >= last)
            .Select(report => report.AsOf)
            .Distinct();
        return days.Any(day =>
            release.Feeds.All(feed =>
                !ValuesOf(feed, kind)
                    .Except(ValuesOn(byLocation.GetValueOrDefault(NameOf(feed, release), []), day))
                    .Any()
            )
        );
    }

    private static Dictionary<DateOnly, double> ValuesOn(Report[] reports, DateOnly day) =>
        Vintages
            .Latest(reports.Filtered(report => report.AsOf <= day))
            .ToDictionary(report => report.Date, report => report.Value);

    /// <summary>A table that names no place is called after its file, whose name may change from day to day.</summary>
    private string NameOf(CaseFeed feed, CaseTable release)
    {
        if (release.AllFeeds.Count > 1 || feed.Location != CaseReader.DefaultLocation(release.Source))
        {
            return feed.Location;
        }

        string undated = DatedName.Replace(feed.Location, "").Trim('-', '_', ' ');
        bool isNamedInTable = release.Choices?.Invoke().Meaning?.Locations.Labels.Length > 0;
        return isNamedInTable ? feed.Location
            : byLocation.Count == 1 ? byLocation.GetAt(0).Key
            : undated == "" ? "all"
            : undated;
    }
}
