namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Reads a table of counts as an agency publishes it: bytes, to a grid of cells, to a sheet with a header, to labelled
/// series, to one feed for each location. It says what it chose, and where two readings are both plausible it refuses
/// and names the flag.
/// </summary>
internal static class CaseReader
{
    public static CaseTable Read(string source, ReadOptions options, RunLog log)
    {
        InputSource input = InputSource.Open(source);
        CaseTable table = SheetFile.Blame(input.Name, () =>
            input.IsWorkbook ? ReadWorkbook(input, options) : ReadText(input, options)
        );
        log.Note($"{table.Source}: {table.Reading}.");
        return table;
    }

    public static CaseTable Read(Grid grid, string name, ReadOptions options) =>
        SheetFile.Blame(name, () => ReadGrid(grid, name, hash: "", options, notes: []));

    private static CaseTable ReadText(InputSource input, ReadOptions options)
    {
        if (options.Sheet is not null)
        {
            throw new InputException("--sheet is for workbooks, and this is not one.");
        }

        List<string> notes = [];
        Action<IRowSink> scan = SheetFile.RowsOf(input, options, notes);
        Grid grid = LineList.FirstRows(scan);
        if (LineList.Count(grid, scan, options, notes) is CountedRows counted)
        {
            return Interpret(counted.Grid, input.Name, input.Sha256, counted.Options, notes);
        }

        if (grid.IsFull)
        {
            Grid sample = grid;
            grid = new Grid();
            grid.Reserve(input.Bytes.AsSpan().Count((byte)'\n'), sample);
            scan(grid);
        }

        return Interpret(grid, input.Name, input.Sha256, options, notes);
    }

    private static CaseTable ReadGrid(Grid grid, string source, string hash, ReadOptions options, List<string> notes) =>
        LineList.Count(LineList.FirstRows(grid.CopyTo), grid.CopyTo, options, notes, grid.DaysAddedToSerials)
            is CountedRows counted
            ? Interpret(counted.Grid, source, hash, counted.Options, notes)
            : Interpret(grid, source, hash, options, notes);

    private static CaseTable ReadWorkbook(InputSource input, ReadOptions options) =>
        SheetChoice.ReadOne(Workbook.Read(input.Bytes), options.Sheet, (name, grid) =>
            ReadGrid(grid, input.Name, input.Sha256, options, [$"sheet '{name}'"])
        );

    private static CaseTable Interpret(Grid grid, string source, string hash, ReadOptions options, List<string> notes)
    {
        var sheet = new Sheet(grid, options);
        Strands strands = sheet.HasDatesAcross
            ? DatesAcrossLayout.Read(sheet, options, notes)
            : DatesDownLayout.Read(sheet, options, notes);
        strands = Subjects.KeepCases(strands, options, notes);
        CheckSize(strands);
        strands = Spellings.Join(strands, notes);

        if (options.Counts is null or CountKind.Cumulative && YearToDate.IsShownBy(strands))
        {
            strands = YearToDate.Continued(strands, notes);
        }

        Measure measure = Measures.Of(strands, options, notes);
        CountKind kind = CountKinds.Of(strands, options, measure);
        notes.Add(kind.ToString().ToLowerInvariant());
        var maker = new FeedMaker(strands, kind, measure, options, notes);

        string[] names = new Places(strands, options, DefaultLocation(source)).Names(notes);
        ILookup<string, Strand> locations = names.Zip(strands.All).ToLookup(pair => pair.First, pair => pair.Second);
        Limits.Check(locations.Count, Limits.Locations, "locations");
        string[] all = [.. locations.Select(location => location.Key)];
        string[] asked = [.. options.Locations.Select(wanted => LocationNames.Find(all, wanted)).Distinct()];

        var sums = new PartSums(strands, kind == CountKind.Cumulative, measure, options, notes);
        List<CaseFeed> feeds = [];
        foreach (string location in all)
        {
            try
            {
                Report[] reports = sums.Combine(location, [.. locations[location]]);
                feeds.Add(maker.Make(location, reports));
            }
            catch (InputException) when (asked.Length > 0 && !asked.Contains(location))
            {
                // A location that nobody asked for only serves as a source of imports, and is not worth a refusal.
            }
        }

        List<CaseFeed> chosen =
            asked.Length == 0 ? feeds : [.. asked.Select(name => feeds.First(feed => feed.Location == name))];
        CheckForCounts(chosen, options);
        NoteAbsentPeriods(chosen, kind, notes);
        return new CaseTable(source, hash, chosen, string.Join("; ", notes.Distinct()))
        {
            AllFeeds = feeds,
            CountHeader = strands.CountHeader,
            Populations = sums.Populations,
        };
    }

    /// <summary>A table that names no place is called after its file.</summary>
    private static string DefaultLocation(string source)
    {
        string stem = Path.GetFileName(source).Split('.')[0];
        return stem == "" ? "all" : stem;
    }

    private static void CheckSize(Strands strands)
    {
        (DateOnly First, DateOnly Last)[] spans =
        [
            .. strands
                .All.Where(strand => strand.Reports.Length > 0)
                .Select(strand => (strand.Reports[0].Date, strand.Reports[^1].Date)),
        ];
        if (spans.Length == 0)
        {
            throw new InputException(
                "it holds no counts. Check that it was saved or downloaded whole, "
                    + "or name their column with --count-column."
            );
        }

        DateOnly first = spans.Min(span => span.First);
        DateOnly last = spans.Max(span => span.Last);
        Limits.Check(last.DaysAfter(first), Limits.Days, $"days between its dates {first.Iso()} and {last.Iso()}");
        long locationDays = spans.Sum(span => (long)span.Last.DaysAfter(span.First));
        Limits.Check(locationDays, Limits.LocationDays, "days in all its series together");
    }

    private static void CheckForCounts(List<CaseFeed> feeds, ReadOptions options)
    {
        if (feeds.Any(feed => feed.Latest.Length > 0))
        {
            return;
        }

        if (options.From is not null || options.To is not null)
        {
            throw new InputException("no counts lie between --from and --to. Widen them.");
        }

        string names = LocationNames.Some([.. feeds.Select(feed => feed.Location)]);
        throw new InputException($"there are no counts for {names}. Check --count-column.");
    }

    private static void NoteAbsentPeriods(List<CaseFeed> feeds, CountKind kind, List<string> notes)
    {
        string treatment = kind switch
        {
            CountKind.Cumulative => "whose cases are in the next total and are shared over them",
            CountKind.Weekly or CountKind.Monthly => "treated as unknown, not as zero",
            _ => "treated as unknown, not as zero, unless the next count is large enough to cover them",
        };
        foreach (
            IGrouping<string, CaseSeries> alike in feeds
                .Select(feed => feed.Latest)
                .GroupBy(series => series.Period.Name)
        )
        {
            if (alike.Sum(AbsentPeriods) is > 0 and int absent)
            {
                notes.Add($"{absent.Of("absent " + alike.Key)}, {treatment}");
            }
        }
    }

    /// <summary>The other days of a week that has a count are not absent.</summary>
    private static int AbsentPeriods(CaseSeries series)
    {
        int reports = Repairs.Total(series.Counts.Span).Known;
        bool areWeeksByDay = series.Kind == CountKind.Weekly && series.Period.IsDay;
        return series.Length - (areWeeksByDay ? Period.DaysInWeek * reports : reports);
    }
}
