namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Makes one place of a name's several spellings, unless two of them report on the same date.</summary>
internal static class Spellings
{
    /// <summary>A note has to stay readable, whatever the file holds.</summary>
    private const int MostListed = 3;

    public static Strands Join(Strands strands, ReadingNotes notes)
    {
        int[] naming = [.. strands.Labels.Where(label => !strands.HoldsParts(label))];
        var respelt = new Dictionary<Strand, Strand>(ReferenceEqualityComparer.Instance);
        List<string[]> joined = [];
        foreach (IGrouping<string, Strand> place in strands.All.GroupBy(strand => PlainKey(strand, naming)))
        {
            Strand[][] spellings =
            [
                .. place
                    .GroupBy(strand => strand.Key(naming))
                    .Select(same => same.ToArray())
                    .OrderByDescending(same => same.Sum(strand => strand.Reports.Length)),
            ];
            if (spellings.Length == 1 || Collide(spellings))
            {
                continue;
            }

            Strand commonest = spellings[0][0];
            int[] differing = Array.FindAll(naming, label =>
                place.Any(strand => strand.Labels[label] != commonest.Labels[label])
            );
            joined.Add(Array.ConvertAll(spellings, same => same[0].Key(differing).Replace('\n', '/')));
            foreach (Strand strand in place)
            {
                string[] labels =
                [
                    .. strands.Labels.Select(label => (naming.Contains(label) ? commonest : strand).Labels[label]),
                ];
                respelt[strand] = strand with { Labels = labels };
            }
        }

        Note(joined, notes);
        return joined.Count == 0
            ? strands
            : Merge(strands, strands.All.Select(strand => respelt.GetValueOrDefault(strand, strand)));
    }

    /// <param name="joined">Each place's spellings, the one that was kept first.</param>
    /// <param name="notes">Gains a note if there are any.</param>
    public static void Note(List<string[]> joined, ReadingNotes notes)
    {
        if (joined.Count == 0)
        {
            return;
        }

        IEnumerable<string> listed = joined
            .Take(MostListed)
            .Select(same => $"{LocationNames.Some(same[1..])} joined with {LocationNames.Quote(same[0])}");
        string more = joined.Count > MostListed ? $", and so for {joined.Count - MostListed} more" : "";
        notes.Add($"spellings of one place: {string.Join(", ", listed)}{more}");
    }

    private static string PlainKey(Strand strand, int[] labels) =>
        string.Join('\n', labels.Select(label => PlainSpelling.Of(strand.Labels[label])));

    private static bool Collide(Strand[][] spellings)
    {
        long[] dates =
        [
            .. spellings.SelectMany(same =>
                same.SelectMany(strand => strand.Reports).Select(report => report.Order).Distinct()
            ),
        ];
        return dates.Distinct().Count() < dates.Length;
    }

    /// <summary>The table of some series, of which those with the same labels become one.</summary>
    public static Strands Merge(Strands strands, IEnumerable<Strand> respelt)
    {
        int[] labels = [.. strands.Labels];
        IEnumerable<Strand> merged = respelt
            .GroupBy(strand => strand.Key(labels))
            .Select(same => new Strand(
                same.First().Labels,
                Strands.Sorted([.. same.SelectMany(strand => strand.Reports)])
            )
            {
                Population = same.Last().Population,
                Blanks = [.. same.SelectMany(strand => strand.Blanks)],
            });
        return strands with { All = [.. merged] };
    }
}
