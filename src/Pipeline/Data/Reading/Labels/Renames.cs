namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Makes one place of the names that follow one another under one code.</summary>
internal static class Renames
{
    public static Strands Join(Strands strands, ReadingNotes notes)
    {
        int[] codes = [.. strands.Labels.Where(label => Vocabulary.Code.In(strands.LabelHeaders[label]))];
        int[] names = [.. strands.Labels.Except(codes).Where(label => strands.HoldsPlaces(label))];
        string[] wordsOfNames = [.. strands.HeadersOf(names).SelectMany(Vocabulary.WordsOf)];

        // Beside "district", a "region_code" is of something else.
        codes = Array.FindAll(codes, code =>
            Vocabulary
                .WordsOf(strands.LabelHeaders[code])
                .All(word => Vocabulary.Code.Has(word) || !Vocabulary.Place.Has(word) || wordsOfNames.Contains(word))
        );
        if (codes.Length == 0 || names.Length == 0)
        {
            return strands;
        }

        Strand[][][] byCode =
        [
            .. from strand in strands.All
            where strand.Reports.Length > 0 && codes.Any(code => strand.Labels[code] != "")
            group strand by strand.Key(codes) into coded
            select coded.GroupBy(strand => strand.Key(names)).Select(named => named.ToArray()).OrderBy(First).ToArray(),
        ];

        // A code that several places bear at once is of a wider area, and names none of them.
        if (byCode.Any(named => named.Zip(named.Skip(1)).Any(pair => First(pair.Second) <= Last(pair.First))))
        {
            return strands;
        }

        var renamed = new Dictionary<Strand, Strand>(ReferenceEqualityComparer.Instance);
        foreach (Strand[][] named in byCode.Where(named => named.Length > 1))
        {
            Strand newest = named[^1][0];
            notes.Warn(
                $"'{NameOf(named[0][0])}' was renamed '{NameOf(newest)}' under the same code, and they are "
                    + "read as one place"
            );
            foreach (Strand strand in named.SelectMany(own => own))
            {
                renamed[strand] = strand with
                {
                    Labels =
                    [
                        .. strands.Labels.Select(label => (names.Contains(label) ? newest : strand).Labels[label]),
                    ],
                };
            }
        }

        return renamed.Count == 0
            ? strands
            : Spellings.Merge(strands, strands.All.Select(strand => renamed.GetValueOrDefault(strand, strand)));

        string NameOf(Strand strand) => strand.Key(names).Replace('\n', '/');
    }

    private static DateOnly First(Strand[] named) => named.Min(strand => strand.Reports[0].Date);

    private static DateOnly Last(Strand[] named) => named.Max(strand => strand.Reports[^1].Date);
}
