namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Reads target data of any layout, with the input flags, as <c>forecast</c> would.</summary>
internal sealed class UsersTables(HubConfig hub, HubLocations locations, ReadOptions reading, RunLog log)
{
    /// <summary>The flags are meant for one of a hub's files, so the others may refuse them.</summary>
    public TargetTable[] Read(string[] files)
    {
        List<TargetTable> tables = [];
        List<InputException> refusals = [];
        foreach (string file in files)
        {
            try
            {
                tables.AddRange(Read(file));
            }
            catch (InputException refusal)
            {
                refusals.Add(refusal);
            }
        }

        return tables.Count > 0 ? [.. tables] : throw refusals[0];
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

    private TargetTable[] Read(string file)
    {
        Sheet? sheet = Plain(file);
        TargetTable[] asHubs = sheet is null || reading.SaysHowToRead ? [] : TargetTable.AllIn(file, sheet, hub);
        if (
            asHubs is [{ MeasureHeader: null }]
            || (asHubs.Length > 1 && asHubs.Any(table => NamesATarget(table.MeasureHeader!)))
        )
        {
            return asHubs;
        }

        // Locations and dates are chosen later, by the hub's own codes and weeks.
        ReadOptions options = reading with { Locations = [], From = null, To = null, DropLast = 0 };
        if (sheet is null || reading.Saved is not null)
        {
            return [Tidy(file, [("", CaseReader.Read(file, options, log))])];
        }

        int place = locations.ColumnIn(
            sheet,
            sheet.Columns.Where(column =>
                sheet.ContentOf(column) == Content.Text || RowGroups.HeadsCodes(sheet.Headers[column])
            )
        );
        options = options with { LocationColumn = options.LocationColumn ?? (place < 0 ? null : sheet.Headers[place]) };
        int target = sheet.Find("target");
        if (target < 0 || options.Where.Any(filter => LocationNames.Same(filter.Key, "target")))
        {
            return [Tidy(file, [("", CaseReader.Read(file, options, log))])];
        }

        IEnumerable<string> targets = sheet.Cells(target).Select(cell => cell.Text).Distinct();
        return
        [
            Tidy(
                file,
                [
                    .. targets.Select(name =>
                        (
                            name,
                            CaseReader.Read(file, options with { Where = [.. options.Where, new("target", name)] }, log)
                        )
                    ),
                ]
            ),
        ];
    }

    private bool NamesATarget(string header) =>
        hub.Rounds.SelectMany(HubTarget.Of).Distinct().Any(target => NameMatch.Fit(header, target.Name) > 0);

    /// <summary>Tables as they were read, in the hubverse's own form.</summary>
    private TargetTable Tidy(string file, (string Target, CaseTable Table)[] read)
    {
        bool hasVintages = read.Any(one => one.Table.Feeds.Any(feed => feed.Vintages.Length > 0));
        var grid = new Grid();
        AddRow("location", "date", "observation", "as_of", "target");
        foreach ((string target, CaseTable table) in read)
        {
            foreach (CaseFeed feed in table.Feeds)
            {
                string[] names = [feed.Location, .. feed.Location.Split('/').Reverse()];
                string place = names.Select(locations.CodeOf).OfType<string>().FirstOrDefault(feed.Location);
                foreach (Report report in hasVintages ? feed.Vintages : feed.Latest.Reports())
                {
                    AddRow(place, report.Date.Iso(), report.Value.Exact(), report.AsOf.Iso(), target);
                }
            }
        }

        TargetTable tidy = TargetTable.Of(file, Sheet.Headed(grid), hub: null)
            ?? throw new InputException($"{file}: it holds no counts.");
        tidy.Name = string.Join(
            ' ',
            [tidy.Name, read[0].Table.CountHeader, .. reading.Where.Select(filter => filter.Value)]
        );
        tidy.AreTotals = read[0].Table.Feeds[0].Latest.Kind == CountKind.Cumulative;
        return tidy;

        void AddRow(string place, string date, string value, string asOf, string target) =>
            grid.AddRow([
                place,
                date,
                value,
                .. hasVintages ? [asOf] : Array.Empty<string>(),
                .. read[0].Target == "" ? [] : new[] { target },
            ]);
    }
}
