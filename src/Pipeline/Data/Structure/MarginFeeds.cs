namespace FudanCcdc.Pipeline.Data;

/// <summary>Adds the margins of a table's keys and parents to it, as series like any other.</summary>
internal static class MarginFeeds
{
    /// <param name="table">With all its series chosen.</param>
    /// <param name="options">Its locations may name margins.</param>
    /// <param name="log">Is told of sums that lack a part.</param>
    public static CaseTable AddTo(CaseTable table, ReadOptions options, RunLog log)
    {
        if (options.By.Count > 0 && table.Keys is null)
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

        string[] keyNames = table.Keys?.Names ?? [];
        string[][] rows = [.. table.AllFeeds.Select(feed => table.Keys?.OfLocation[feed.Location] ?? [feed.Location])];
        var builder = addsUp ? new HierarchyBuilder(keyNames, rows, parents, log) : null;
        Hierarchy hierarchy = builder is null
            ? new Hierarchy(keyNames, [.. rows.Select((keys, row) => new Node(keys, [row], Level: 0))])
            : table.Blame(builder.Build);

        var gaps = new PartGaps(absentPartsAreZero: false);
        Report[][] reports = [.. table.AllFeeds.Select(feed => feed.Reports)];
        CaseFeed[] all = [.. table.AllFeeds, .. hierarchy.Nodes.Skip(rows.Length).Select(Sum)];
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
            return new CaseFeed(margin.Name, sums, first.Kind, first.Period, first.Measure, options);
        }
    }
}
