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
        TargetTable newest = seasons[^1];
        string[] keys = newest.Sheet.HeadersOf(
            Array.FindAll(newest.LabelColumns, column =>
                column == newest.TargetColumn || RowGroups.HeadsCodes(newest.Sheet.Headers[column])
            )
        );
        string[] needed = [.. newest.Sheet.HeadersOf([.. newest.Sheet.Columns.Except(newest.LabelColumns)]), .. keys];
        HashSet<(DateOnly, string)> later = [];
        foreach (TargetTable season in Enumerable.Reverse(seasons))
        {
            Sheet sheet = season.Sheet;
            if (Array.FindAll(needed, header => !sheet.Headers.Contains(header)) is [_, ..] lacking)
            {
                throw new InputException(
                    $"{season.Path}: it lacks {LocationNames.Some(lacking)} of {newest.Path}, so the seasons cannot be joined. "
                        + "Give them the same headers, or give one table with --data."
                );
            }

            int[] columns = Array.ConvertAll(keys, key => sheet.Find(key));
            sheet.Keep(row => !later.Contains(KeyOf(row)));
            later.UnionWith(sheet.Rows.Select(KeyOf));

            (DateOnly, string) KeyOf(int row) =>
                (season.ReportOf(row).Date, string.Join('\n', sheet.Texts(row, columns)));
        }

        return TargetFiles.Stack([.. seasons.Select(season => (season.Sheet, new Dictionary<string, string>()))]);
    }

    [GeneratedRegex(
        @"(?<![0-9])(?:(?:19|20)[0-9]{2}(?:[-_]?(?:19|20)?[0-9]{2})?(?![0-9])|[0-9]{2}[-_][0-9]{2}(?=[/\\]))|current(?=[/\\])"
    )]
    private static partial Regex Season();
}
