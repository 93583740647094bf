namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Finds and reads the tables that hold a hub's observations.</summary>
internal static partial class TargetFiles
{
    // The hubverse's standard tables, which between them hold every target. Each is a file or a folder of parts.
    private const string TimeSeries = "time-series";
    private const string Oracle = "oracle-output";

    public static string FolderOf(HubConfig hub) => Path.Combine(hub.Folder, "target-data");

    /// <summary>
    /// The tables to forecast from. Oracle output is the answers, and says nothing of when they became known.
    /// Subfolders are mostly archives, so they are read only if nothing lies above them.
    /// </summary>
    public static TargetTable[] Observations(HubConfig hub, string? chosenFile)
    {
        if (chosenFile is not null)
        {
            TargetTable? chosen = TargetTable.Of(chosenFile, SheetFile.Open(chosenFile), hub, isUsersOwn: true);
            return
            [
                chosen
                    ?? throw new InputException(
                        $"{chosenFile}: --data needs rows with the columns date, location and value."
                    ),
            ];
        }

        string folder = FolderOf(hub);
        TargetTable[] tables = Read(hub, [.. Loose(SearchOption.TopDirectoryOnly), Path.Combine(folder, TimeSeries)]);
        tables = tables.Length > 0 ? tables : Read(hub, Loose(SearchOption.AllDirectories));
        return tables.Length > 0
            ? tables
            : throw new InputException(
                $"{folder}: the hub has no target data, a table with dates and values. Give one with --data."
            );

        IEnumerable<string> Loose(SearchOption depth) =>
            TablesIn(folder, depth)
                .Where(file => !Path.GetRelativePath(folder, file).Contains("oracle", StringComparison.Ordinal));
    }

    /// <summary>The tables to score against: oracle output then the time series, or else the observations.</summary>
    public static TargetTable[] Answers(HubConfig hub)
    {
        string folder = FolderOf(hub);
        string[] loose = TablesIn(folder, SearchOption.TopDirectoryOnly);
        TargetTable[] standard = Read(hub, [.. Called(Oracle), .. Called(TimeSeries)]);
        return standard.Length > 0 ? standard : Read(hub, loose);

        IEnumerable<string> Called(string name) =>
            loose.Where(file => Path.GetFileName(file).Split('.')[0] == name).Prepend(Path.Combine(folder, name));
    }

    public static bool IsTable(string path) =>
        !Path.GetFileName(path).StartsWith('.') && TableExtension().IsMatch(path);

    public static string[] TablesIn(string folder, SearchOption depth) =>
        Directory.Exists(folder)
            ? [.. Directory.EnumerateFiles(folder, "*", depth).Where(IsTable).Order(StringComparer.Ordinal)]
            : [];

    private static TargetTable[] Read(HubConfig hub, IEnumerable<string> paths) =>
        [
            .. paths
                .Select(path => TargetTable.Of(path, File.Exists(path) ? SheetFile.Open(path) : Join(path), hub))
                .OfType<TargetTable>(),
        ];

    /// <summary>Stacks the parts of a table. A folder called <c>column=value</c> gives its files that column.</summary>
    private static Sheet Join(string folder)
    {
        (Sheet Sheet, Dictionary<string, string> Shared)[] parts =
        [
            .. TablesIn(folder, SearchOption.AllDirectories).Select(file => (SheetFile.Open(file), PartitionsOf(file))),
        ];
        string[] header = [.. parts.SelectMany(part => part.Shared.Keys.Concat(part.Sheet.Headers)).Distinct()];
        var grid = new Grid();
        grid.AddRow(header);
        foreach ((Sheet sheet, Dictionary<string, string> shared) in parts)
        {
            int[] columns = Array.ConvertAll(header, name => sheet.Find(name));
            foreach (int row in sheet.Rows)
            {
                grid.AddRow(
                    header.Zip(columns, (name, column) => shared.GetValueOrDefault(name) ?? sheet.Text(row, column))
                );
            }
        }

        return Sheet.Headed(grid);

        Dictionary<string, string> PartitionsOf(string file) =>
            Path.GetRelativePath(folder, file)
                .Split(Path.DirectorySeparatorChar)
                .SkipLast(1)
                .Select(name => name.Split('=', 2))
                .Where(pair => pair.Length == 2)
                .DistinctBy(pair => pair[0])
                .ToDictionary(pair => pair[0], pair => Uri.UnescapeDataString(pair[1]));
    }

    [GeneratedRegex(@"\.(csv|csv\.gz|parquet)$", RegexOptions.IgnoreCase)]
    private static partial Regex TableExtension();
}
