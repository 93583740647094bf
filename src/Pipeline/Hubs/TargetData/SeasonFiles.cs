namespace FudanCcdc.Pipeline.Hubs;

/// <summary>
/// Joins the files of one table whose paths differ only in a season, as 2023-24/cases.csv and 2024-25/cases.csv do.
/// </summary>
internal static partial class SeasonFiles
{
    /// <summary>Each table with the path of its newest part. Where seasons overlap, the later one stands.</summary>
    public static IEnumerable<(string Path, Sheet Sheet)> Joined(IEnumerable<string> files, HubConfig hub)
    {
        foreach (IGrouping<string, string> alike in files.GroupBy(WithoutSeason))
        {
            (string Path, Sheet Sheet)[] parts =
            [
                .. alike.Order(StringComparer.Ordinal).Select(file => (file, SheetFile.Open(file))),
            ];
            TargetTable[] tables =
                parts.Length > 1
                    ? [.. parts.SelectMany(part => TargetTable.AllIn(part.Path, part.Sheet, hub).Take(1))]
                    : [];
            foreach (
                (string, Sheet) table in tables.Length == parts.Length ? [(parts[^1].Path, Stacked(tables))] : parts
            )
            {
                yield return table;
            }
        }

        // A whole date marks a release, and not a season.
        string WithoutSeason(string file) =>
            Path.GetRelativePath(hub.Folder, file) is var name && DatedName.DateOf(name) is null
                ? Season().Replace(name, "*")
                : name;
    }

    private static Sheet Stacked(TargetTable[] seasons)
    {
        HashSet<DateOnly> later = [];
        foreach (TargetTable season in Enumerable.Reverse(seasons))
        {
            season.Sheet.Keep(row => !later.Contains(season.ReportOf(row).Date));
            later.UnionWith(season.ReportsIn(season.Sheet.Rows).Select(report => report.Date));
        }

        return TargetFiles.Stack([.. seasons.Select(season => (season.Sheet, new Dictionary<string, string>()))]);
    }

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}(?:[-_]?(?:19|20)?[0-9]{2})?(?![0-9])")]
    private static partial Regex Season();
}
