namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads a table by the keys that the user has named.</summary>
internal static class KeyedRows
{
    /// <summary>A table's own total is mentioned if it is this far from the sum of its parts.</summary>
    private const double NotableShortfall = 0.01;

    /// <summary>A total's rows are left out, since the margins are made from the parts.</summary>
    public static Naming Guess(Strands strands, bool addUp, ReadOptions options, ReadingNotes notes)
    {
        int[] labels = [.. options.Keys.Select(key => strands.LabelCalled(key, "--by")).Distinct()];
        Dictionary<string, string> totals = [];
        Strand[] left = strands.All;
        foreach (int label in addUp ? labels : [])
        {
            if (!PartSums.Varies(left, label) || TotalRows.Find(left, label, addUp) is not string total)
            {
                continue;
            }

            string header = strands.LabelHeaders[label];
            double size = left.Where(strand => strand.Labels[label] == total).Sum(strand => strand.Size);
            totals[header] = total;
            left = Array.FindAll(left, strand => strand.Labels[label] != total);
            double share = left.Sum(strand => strand.Size) / size;
            notes.Add($"rows where '{header}' is '{total}' are totals, and the sum of their parts takes their place");
            if (Math.Abs(share - 1) > NotableShortfall)
            {
                notes.Warn(
                    $"the rows of '{header}' come to {share.Percent()} of its '{total}'. '{Hierarchy.All}' is their sum"
                );
            }
        }

        foreach (int label in addUp ? labels : [])
        {
            RequireApart(left, label, strands.LabelHeaders[label]);
        }

        notes.Add($"a series for each {strands.Names(labels)}");
        return new Naming(strands.HeadersOf(labels), Codes: [], Unassigned: []) { KeyTotals = totals };
    }

    public static Strands WithoutTotals(Strands strands, Dictionary<string, string> totals)
    {
        (int Label, string Value)[] dropped =
        [
            .. totals.Select(total => (strands.LabelCalled(total.Key), total.Value)),
        ];
        return strands with
        {
            All = Array.FindAll(strands.All, strand =>
                !dropped.Any(total => strand.Labels[total.Label] == total.Value)
            ),
        };
    }

    /// <summary>The keys of each series, in their order.</summary>
    public static PlacePath[] Of(Strands strands, Naming naming)
    {
        int[] labels = Array.ConvertAll(naming.Labels, header => strands.LabelCalled(header));
        PlacePath[] paths = Array.ConvertAll(strands.All, strand => new PlacePath(
            Array.ConvertAll(labels, label => strand.Labels[label] == "" ? PlaceNames.Unassigned : strand.Labels[label])
        ));
        Hierarchy.RequireOwnNames(paths.Select(path => path.Labels));
        return paths;
    }

    /// <summary>Groups that overlap would count twice in every margin.</summary>
    private static void RequireApart(Strand[] strands, int label, string header)
    {
        string[] values = [.. strands.Select(strand => strand.Labels[label]).Distinct()];
        string? wider =
            values.Length > 1
                ? Array.Find(values, value => value == Hierarchy.All) ?? TotalRows.Subtotal(strands, label)
                : null;
        if (wider is not null || AgeBands.Overlap(values))
        {
            string why = wider is null ? $"{LocationNames.Some(values)} overlap" : $"'{wider}' holds others";
            throw new InputException(
                $"--by '{header}': its groups do not add up, since {why}. Remove the rows of the wider groups."
            );
        }
    }
}
