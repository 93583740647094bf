namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Reads target data of any layout, with the input flags, as <c>forecast</c> would.</summary>
internal sealed class UsersTables(HubConfig hub, HubLocations locations, ReadOptions reading, RunLog log)
{
    private readonly HubTarget[] targets = [.. hub.Rounds.SelectMany(HubTarget.Of).Distinct()];

    /// <summary>What is guessed from the values is guessed from those known on this date.</summary>
    public DateOnly ReadOn { get; init; } = DateOnly.MaxValue;

    private IEnumerable<KeyValuePair<string, string>> Filters =>
        reading.Saved?.Data.Where.AsEnumerable() ?? reading.Where;

    /// <summary>
    /// The flags are meant for one of a hub's files. Another may refuse them if it lacks the columns that they name, or
    /// if its name is less like a target's.
    /// </summary>
    /// <param name="files">Paths.</param>
    /// <param name="joined">Tables that were made of several files.</param>
    public TargetTable[] Read(string[] files, (string Path, Sheet Sheet)[] joined)
    {
        List<TargetTable> tables = [];
        List<(InputException Refusal, string Path, Sheet? Sheet)> refused = [];
        foreach (
            (string path, Sheet? sheet) in joined
                .Select(table => (table.Path, (Sheet?)table.Sheet))
                .Concat(files.Select(file => (file, Plain(file))))
        )
        {
            try
            {
                tables.AddRange(Read(path, sheet, isFile: files.Contains(path)));
            }
            catch (InputException refusal)
            {
                refused.Add((refusal, path, sheet));
            }
        }

        int bestRead = tables.Select(table => Likeness(table.Path)).DefaultIfEmpty(-1).Max();
        InputException? meant = refused
            .Where(one => tables.Count == 0 || (Likeness(one.Path) >= bestRead && !LacksNamedColumn(one.Sheet)))
            .OrderBy(one => LacksNamedColumn(one.Sheet))
            .ThenByDescending(one => Likeness(one.Path))
            .Select(one => one.Refusal)
            .FirstOrDefault();
        return meant is not null ? throw meant
            : tables.Count > 0 ? [.. tables]
            : throw new InputException(
                $"{TargetFiles.FolderOf(hub)}: the hub has no target data. Give a table with --data."
            );
    }

    /// <summary>Null for a file that cannot be read twice, or that does not start with its header.</summary>
    private static Sheet? Plain(string file)
    {
        try
        {
            return File.Exists(file) && new FileInfo(file).Length > 0 ? SheetFile.Open(file) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private int Likeness(string path) =>
        targets.Max(target => NameMatch.Shared(Path.GetFileNameWithoutExtension(path), target.Description));

    private bool LacksNamedColumn(Sheet? sheet) =>
        sheet is not null
        && reading
            .Where.Select(filter => filter.Key)
            .Append(reading.CountColumn)
            .OfType<string>()
            .Any(name => sheet.Find(name) < 0);

    private TargetTable[] Read(string path, Sheet? sheet, bool isFile)
    {
        TargetTable[] asHubs = sheet is null || reading.SaysHowToRead ? [] : TargetTable.AllIn(path, sheet, hub);
        if (
            asHubs is [{ MeasureHeader: null }]
            || (asHubs.Length > 1 && targets.Any(target => ColumnChoice.For(target, [], asHubs) is not null))
        )
        {
            return asHubs;
        }

        // Locations and dates are chosen later, by the hub's own codes and weeks.
        ReadOptions options = reading with { Locations = [], From = null, To = null, DropLast = 0 };
        if (sheet is null || reading.Saved is not null)
        {
            return [Tidy(path, [(Filters.Where(IsTaskId).ToDictionary(), ReadWith(options))])];
        }

        int place = locations.ColumnIn(
            sheet,
            sheet.Columns.Where(column =>
                sheet.ContentOf(column) == Content.Text || RowGroups.HeadsCodes(sheet.Headers[column])
            )
        );
        options = options with { LocationColumn = options.LocationColumn ?? (place < 0 ? null : sheet.Headers[place]) };
        return
        [
            Tidy(
                path,
                [.. Strata(sheet).Select(ids => (ids, ReadWith(options with { Where = [.. options.Where, .. ids] })))]
            ),
        ];

        CaseTable ReadWith(ReadOptions chosen)
        {
            CaseTable table = isFile
                ? CaseReader.Read(path, chosen, log)
                : CaseReader.Read(sheet!.Grid, path, chosen, log);
            return table with { Feeds = [.. table.Feeds.Select(feed => feed.ReadOn(ReadOn))] };
        }
    }

    /// <summary>Whether the hub lists a value, under a task id that is neither a place nor a date.</summary>
    private bool IsTaskId(KeyValuePair<string, string> cell) =>
        cell.Key is not (HubTarget.LocationColumn or ModelTask.HorizonColumn)
        && Formats.ParseIso(cell.Value) is null
        && targets.Any(target =>
            (cell.Key == "target" && target.IsCalled(cell.Value))
            || target.Task.Values(cell.Key).All.Contains(cell.Value)
        );

    /// <summary>Each target, age group and so on that the hub asks about is read as a table of its own.</summary>
    private List<Dictionary<string, string>> Strata(Sheet sheet)
    {
        int[] rows = Array.FindAll(sheet.Rows, row =>
            reading.Where.All(filter => LocationNames.Same(sheet.Text(row, sheet.Find(filter.Key)), filter.Value))
        );
        int[] columns =
        [
            .. sheet.Columns.Where(column => sheet.ContentOf(column) == Content.Text && ValuesOf(column).Any(IsTaskId)),
        ];
        List<Dictionary<string, string>> strata =
        [
            .. rows.DistinctBy(row => string.Join('\n', sheet.Texts(row, columns)))
                .Select(row => columns.ToDictionary(column => sheet.Headers[column], column => sheet.Text(row, column)))
                .Where(ids => ids.All(IsTaskId)),
        ];
        return strata.Count > 0
            ? strata
            :
            [
                [],
            ];

        IEnumerable<KeyValuePair<string, string>> ValuesOf(int column) =>
            rows.Select(row => sheet.Text(row, column))
                .Distinct()
                .Select(text => KeyValuePair.Create(sheet.Headers[column], text));
    }

    /// <summary>Tables as they were read, in the hubverse's own form.</summary>
    private TargetTable Tidy(string path, (Dictionary<string, string> Ids, CaseTable Table)[] read)
    {
        bool hasVintages = read.Any(one => one.Table.Feeds.Any(feed => feed.Vintages.Length > 0));
        var grid = new Grid();
        AddRow(["location", "date", "observation", .. read[0].Ids.Keys], "as_of");
        foreach ((Dictionary<string, string> ids, CaseTable table) in read)
        {
            foreach (CaseFeed feed in table.Feeds)
            {
                string[] names = [feed.Location, .. Enumerable.Reverse(feed.Path.Labels)];
                string place = names.Select(locations.CodeOf).OfType<string>().FirstOrDefault(feed.Location);
                foreach (Report report in hasVintages ? feed.Vintages : feed.Latest.Reports())
                {
                    AddRow([place, report.Date.Iso(), report.Value.Exact(), .. ids.Values], report.AsOf.Iso());
                }
            }
        }

        TargetTable tidy = TargetTable.Of(path, Sheet.Headed(grid), hub: null)
            ?? throw new InputException($"{path}: it holds no counts.");
        tidy.Name = string.Join(' ', [tidy.Name, read[0].Table.CountHeader, .. Filters.Select(filter => filter.Value)]);
        bool[] areTotals = [.. read.Select(one => one.Table.Feeds[0].Latest.Kind == CountKind.Cumulative).Distinct()];
        tidy.AreTotals = areTotals is [bool all] ? all : null;
        return tidy;

        void AddRow(string[] cells, string asOf) => grid.AddRow(hasVintages ? [.. cells, asOf] : cells);
    }
}
