namespace FudanCcdc.Pipeline.Data;

/// <summary>Adds the margins of a table's keys and parents to it, as series like any other.</summary>
internal static class MarginFeeds
{
    /// <param name="table">With all its series chosen.</param>
    /// <param name="options">Its locations may name margins.</param>
    /// <param name="log">Is told of sums that lack a part.</param>
    public static CaseTable AddTo(CaseTable table, ReadOptions options, RunLog log)
    {
        if (options.By.Count > 0 && table.KeyNames.Length == 0)
        {
            throw new InputException($"{table.Source}: --by needs one table with those columns. Give a file.");
        }

        Parents parents = options.HierarchyFile is string path ? Parents.Read(path) : Parents.None;
        bool addsUp = table.AllFeeds.All(feed => feed.Measure.AddsUpOverPlaces());
        if (!addsUp && parents != Parents.None)
        {
            throw new InputException(
                $"{table.Source}: rates and shares do not add up. Leave out --hierarchy, or give counts."
            );
        }

        string[] keyNames = table.KeyNames;
        string[][] rows = [.. table.AllFeeds.Select(feed => keyNames.Length > 1 ? feed.Path.Labels : [feed.Location])];
        var builder = addsUp ? new HierarchyBuilder(keyNames, rows, parents, log) : null;
        Hierarchy hierarchy = builder is null
            ? new Hierarchy(keyNames, [.. rows.Select((keys, row) => new Node(keys, [row], Level: 0))])
            : table.Blame(builder.Build);

        var gaps = new PartGaps(absentPartsAreZero: false);
        Report[][] reports = [.. table.AllFeeds.Select(feed => feed.Reports)];
        CaseFeed[] all = [.. table.AllFeeds, .. hierarchy.Nodes.Skip(rows.Length).Select(Sum)];
        if (parents == Parents.None && options.Saved is null && OverlapIn(hierarchy, all, options) is string overlap)
        {
            log.Warn($"{table.Source}: {overlap}.");
        }

        string[] names = Array.ConvertAll(all, feed => feed.Location);
        if (gaps.Warning(names) is string warning)
        {
            log.Warn($"{table.Source}: {warning}.");
        }

        string[] asked = table.Blame(() =>
            options.Locations.Select(wanted => LocationNames.Find(names, wanted)).Distinct().ToArray()
        );
        return table with
        {
            AllFeeds = all,
            Feeds = asked.Length == 0 ? all : Array.ConvertAll(asked, name => all[Array.IndexOf(names, name)]),
            Hierarchy = hierarchy,
        };

        CaseFeed Sum(Node margin)
        {
            CaseSeries[] cells = Array.ConvertAll(margin.Cells, cell => table.AllFeeds[cell].Latest);
            CaseSeries first = Array.Find(cells, cell => cell.Length > 0) ?? cells[0];
            if (
                Array.Find(cells, cell => cell.Length > 0 && (cell.Period, cell.Kind) != (first.Period, first.Kind))
                is CaseSeries odd
            )
            {
                throw new InputException(
                    $"{table.Source}: {first.Location} and {odd.Location} are not reported for the same periods, so they do not add up. "
                        + "Leave one out with --where."
                );
            }

            bool areTotals = first.Kind == CountKind.Cumulative;
            Report[][] parts = Array.ConvertAll(margin.Cells, cell => reports[cell]);
            string[] partNames = Array.ConvertAll(cells, cell => cell.Location);
            Report[] sums = gaps.Mark(margin.Name, Vintages.Sum(parts, areTotals), partNames, parts, areTotals);
            return new CaseFeed(margin.Name, sums, first.Kind, first.Period, first.Measure, options)
            {
                Path = new(margin.Keys),
            };
        }
    }

    /// <summary>A country among some of its own regions would count twice. A capital that outweighs all others looks the same.</summary>
    private static string? OverlapIn(Hierarchy hierarchy, CaseFeed[] feeds, ReadOptions options)
    {
        const int FewestPlaces = 3;
        int key = hierarchy.PlaceKey;
        string header = hierarchy.KeyNames[key];
        if (
            hierarchy.Margins.Length == 0
            || !Vocabulary.Place.In(header)
            || options.SumOver.Contains(header, StringComparer.OrdinalIgnoreCase)
        )
        {
            return null;
        }

        IEnumerable<CaseFeed> ofPlaces = feeds.Where(
            (_, place) =>
                hierarchy.Nodes[place].Keys.Index().All(value => (value.Item == Hierarchy.All) != (value.Index == key))
        );
        CaseFeed[] places =
        [
            .. ofPlaces
                .Where(feed => feed.Latest.Length > 0)
                .OrderByDescending(feed => Repairs.Total(feed.Latest.Counts.Span).Sum),
        ];
        return
            places.Length >= FewestPlaces
            && Overlaps.AreShownBy(Panel.KnownOn(places, DateOnly.MaxValue).AsCounts().Logs)
            ? $"{LocationNames.Quote(places[0].Location)} is as large as the rest of '{header}' together. If it holds them, the margins count twice: "
                + $"make it their parent with --hierarchy. If not, --sum-over '{header}' says so"
            : null;
    }
}
