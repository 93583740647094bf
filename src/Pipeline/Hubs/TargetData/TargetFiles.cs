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
    /// Subfolders are mostly archives, so only their snapshots are read, unless nothing lies above them.
    /// </summary>
    public static TargetTable[] Observations(
        HubConfig hub,
        string? chosenFile,
        ReadOptions reading,
        UsersTables anyLayout
    )
    {
        if (chosenFile is not null)
        {
            return anyLayout.Read([chosenFile], []);
        }

        string folder = FolderOf(hub);
        (TargetTable[] snapshots, string[] files) = Snapshots.Among(
            [.. TablesIn(folder, SearchOption.AllDirectories).Where(IsLoose)],
            hub
        );
        string[] top = Array.FindAll(files, file => Path.GetDirectoryName(Path.GetRelativePath(folder, file)) == "");
        string series = Path.Combine(folder, TimeSeries);
        if (reading.SaysHowToRead)
        {
            (string, Sheet)[] joined =
            [
                .. snapshots.Select(table => (table.Path, table.Sheet)),
                .. Directory.Exists(series) ? [(series, Join(series))] : Array.Empty<(string, Sheet)>(),
            ];
            return anyLayout.Read(top.Length > 0 || Directory.Exists(series) ? top : files, joined);
        }

        TargetTable[] tables = Read(hub, [.. top, series]);
        tables = tables.Length > 0 ? tables : Read(hub, files);

        tables = [.. snapshots, .. tables];
        return tables.Length > 0
            ? tables
            : throw new InputException(
                $"{folder}: the hub has no target data, a table with dates and values. Give one with --data."
            );

        bool IsLoose(string file)
        {
            string name = Path.GetRelativePath(folder, file);
            return !name.Contains("oracle", StringComparison.Ordinal)
                && name.Split(Path.DirectorySeparatorChar) is not [TimeSeries, _, ..];
        }
    }

    /// <summary>The tables to score against: oracle output then the time series, or else the observations.</summary>
    public static TargetTable[] Answers(HubConfig hub)
    {
        string folder = FolderOf(hub);
        string[] loose = TablesIn(folder, SearchOption.TopDirectoryOnly);
        TargetTable[] standard = Read(hub, [.. Called(Oracle), .. Called(TimeSeries)]);
        TargetTable[] top = standard.Length > 0 ? standard : Read(hub, loose);
        return top.Length > 0 ? top : Read(hub, TablesIn(folder, SearchOption.AllDirectories));

        IEnumerable<string> Called(string name) =>
            loose.Where(file => Path.GetFileName(file).Split('.')[0] == name).Prepend(Path.Combine(folder, name));
    }

    public static bool IsTable(string path) =>
        !Path.GetFileName(path).StartsWith('.') && TableExtension().IsMatch(path);

    public static string[] TablesIn(string folder, SearchOption depth) =>
        Directory.Exists(folder)
            ? [.. Directory.EnumerateFiles(folder, "*", depth).Where(IsTable).Order(StringComparer.Ordinal)]
            : [];

    /// <summary>One table of several, each with some cells that all its rows share.</summary>
    public static Sheet Stack((Sheet Sheet, Dictionary<string, string> Shared)[] parts)
    {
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
    }

    private static TargetTable[] Read(HubConfig hub, string[] paths)
    {
        IEnumerable<(string Path, Sheet Sheet)> ofFolders = paths
            .Where(Directory.Exists)
            .Select(folder => (folder, Join(folder)));
        IEnumerable<(string Path, Sheet Sheet)> ofFiles = SeasonFiles.Joined(paths.Where(File.Exists), hub);
        return
        [
            .. ofFiles
                .Concat(ofFolders)
                .OrderBy(table => Array.IndexOf(paths, table.Path))
                .SelectMany(table => TargetTable.AllIn(table.Path, table.Sheet, hub)),
        ];
    }

    /// <summary>Stacks the parts of a table. A folder called <c>column=value</c> gives its files that column.</summary>
    private static Sheet Join(string folder)
    {
        return Stack([
            .. TablesIn(folder, SearchOption.AllDirectories).Select(file => (SheetFile.Open(file), PartitionsOf(file))),
        ]);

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
