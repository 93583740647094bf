namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Finds what a page calls each location.</summary>
internal static class NameInput
{
    /// <param name="path">A table of location and location_name.</param>
    /// <param name="populationPath">Without one, this is used if it has those columns.</param>
    /// <param name="data">With keys, that of places is looked up.</param>
    /// <param name="log">Is told if no name fits.</param>
    /// <returns>By location, where its name differs. No two names are alike.</returns>
    public static Dictionary<string, string> Read(string? path, string? populationPath, CaseTable data, RunLog log)
    {
        if ((path ?? populationPath) is not string file)
        {
            return [];
        }

        Sheet sheet = SheetFile.Open(file);
        int codes = sheet.Find("location");
        int names = sheet.Find("location_name");
        if (codes < 0 || names < 0)
        {
            return path is null
                ? []
                : throw new InputException(
                    $"{path}: a table of names needs the columns 'location' and 'location_name'."
                );
        }

        Dictionary<string, string> listed = sheet
            .Rows.Where(row => !sheet.Grid[row, names].IsEmpty)
            .DistinctBy(row => sheet.Text(row, codes))
            .ToDictionary(row => sheet.Text(row, codes), row => sheet.Text(row, names));
        (string Code, string Name)[] named =
        [
            .. data.AllFeeds.Select((feed, index) => (feed.Location, NameOf(feed.Location, index))),
        ];
        if (path is not null && named.All(place => place.Name == place.Code))
        {
            log.Warn($"{path}: it names no location of {data.Source}, such as {LocationNames.Quote(named[0].Code)}.");
        }

        Dictionary<string, int> uses = named.CountBy(place => place.Name).ToDictionary();
        return named
            .Where(place => place.Name != place.Code)
            .ToDictionary(
                place => place.Code,
                place => uses[place.Name] > 1 ? $"{place.Name} ({place.Code})" : place.Name
            );

        string NameOf(string location, int index) =>
            listed.GetValueOrDefault(location)
            ?? Hierarchy.NameOf(
                (data.Hierarchy?.Nodes[index].Keys ?? [location]).Select(
                    (value, key) =>
                        key == (data.Hierarchy?.PlaceKey ?? 0) ? listed.GetValueOrDefault(value, value) : value
                )
            );
    }
}
