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

    /// <summary>
    /// A new name is an old place's if it repeats this share of its counts, on so many dates with cases.
    /// </summary>
    private const double ShareRepeated = 0.8;
    private const int FewestRepeated = 4;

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

    /// <summary>The latest population of each location that has one.</summary>
    public Dictionary<string, double> Populations { get; init; } = [];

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
        Dictionary<string, string> names = KeptNames(feeds, release, kind, isNewest: next is null);
        int changes = 0;
        foreach (CaseFeed feed in feeds)
        {
            string location = names[feed.Location];
            if (
                release.Populations.TryGetValue(feed.Location, out double people)
                && (next is null || !Populations.ContainsKey(location))
            )
            {
                Populations[location] = people;
            }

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

    /// <summary>
    /// The name under which each feed is kept. One that is new may be a place that the release no longer lists: in
    /// another letter case, when the old spelling stays, or renamed, when its past takes the newest name.
    /// </summary>
    private Dictionary<string, string> KeptNames(CaseFeed[] feeds, CaseTable release, CountKind kind, bool isNewest)
    {
        Dictionary<string, string> names = feeds.ToDictionary(feed => feed.Location, feed => NameOf(feed, release));
        List<string> unlisted =
        [
            .. byLocation.Keys.Except(names.Values).Except(release.AllFeeds.Select(feed => feed.Location)),
        ];
        foreach (
            CaseFeed feed in feeds.Where(feed => unlisted.Count > 0 && !byLocation.ContainsKey(names[feed.Location]))
        )
        {
            string name = names[feed.Location];
            if (unlisted.Find(old => old.Equals(name, StringComparison.OrdinalIgnoreCase)) is string spelt)
            {
                names[feed.Location] = spelt;
                unlisted.Remove(spelt);
            }
            else if (unlisted.FindAll(old => Repeats(ValuesOf(feed, kind), byLocation[old])) is [string old])
            {
                names[feed.Location] = isNewest ? Rename(old, name) : old;
                unlisted.Remove(old);
                Warn(
                    $"{release.Source}: '{name}' has the counts of '{old}', so it is that place renamed. Both "
                        + $"are kept as '{names[feed.Location]}'."
                );
            }
        }

        string[] fresh = [.. names.Values.Where(name => !byLocation.ContainsKey(name))];
        if (fresh.Length > 0 && unlisted.Count > 0 && isNewest)
        {
            Warn(
                $"{release.Source}: {LocationNames.Some(fresh)} is new, and "
                    + $"{LocationNames.Some([.. unlisted])} is no longer listed. If that is one place renamed, give "
                    + "it one name in the archive, or it counts twice."
            );
        }

        return names;
    }

    private static bool Repeats(Dictionary<DateOnly, double> given, Report[] kept)
    {
        Report[] shared = Array.FindAll(Vintages.Latest(kept), report =>
            report.Value > 0 && given.ContainsKey(report.Date)
        );
        int same = shared.Count(report => given[report.Date] == report.Value);
        return same >= FewestRepeated && same >= ShareRepeated * shared.Length;
    }

    private string Rename(string old, string name)
    {
        byLocation.SetAt(byLocation.IndexOf(old), name, byLocation[old]);
        if (Populations.Remove(old, out double people))
        {
            Populations[name] = people;
        }

        return name;
    }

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
