namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Recognises a table with a column for each location.</summary>
internal static class LocationColumns
{
    /// <summary>So many headers like Cases_A are places even with no Deaths_A. Fewer may be kinds of case.</summary>
    private const int FewestInFamilyAlone = 4;

    /// <summary>Among so many plain headers, the odd one that reads as a measure is a place too.</summary>
    private const int FewestInLongList = 10;

    /// <summary>Share of a long list's headers that must be plain.</summary>
    private const double PlainShareOfLongList = 0.9;

    /// <summary>A header that says "cases" is the better guess, unless plain ones outnumber it this much.</summary>
    private const int PlainPerNamed = 3;

    private static readonly Vocabulary[] MeasureWords =
    [
        Vocabulary.NotCases,
        Vocabulary.Cases,
        Vocabulary.New,
        Vocabulary.Cumulative,
        Vocabulary.Total,
    ];

    /// <summary>The columns that are locations; none if the table is not of this kind.</summary>
    public static int[] Find(Sheet sheet, CountCandidates candidates, ReadOptions options)
    {
        if (AreAFamily(sheet, candidates))
        {
            return candidates.Named;
        }

        // Beside a column that is called just "cases", the others are other things about the same place.
        bool hasOwnCases = candidates.Named.Any(column =>
            Vocabulary.WordsOf(sheet.Headers[column]).All(Vocabulary.Cases.Has)
        );
        if (hasOwnCases && !UserNamesOne(sheet, candidates, options))
        {
            return [];
        }

        if (AreALongList(candidates))
        {
            return candidates.Numeric;
        }

        if (UserNamesOne(sheet, candidates, options) || AreMostlyPlain(candidates))
        {
            return candidates.Possible;
        }

        return [];
    }

    /// <summary>Headers such as Cases_A, Cases_B and Deaths_A.</summary>
    private static bool AreAFamily(Sheet sheet, CountCandidates candidates)
    {
        string[] places = Array.ConvertAll(candidates.Named, column => PlaceIn(sheet.Headers[column]));
        if (places.Length < 2 || places.Length <= candidates.PlainCount || places.Contains(""))
        {
            return false;
        }

        IEnumerable<int> otherMeasures = candidates.Numeric.Except(candidates.Possible);
        return places.Length >= FewestInFamilyAlone
            || otherMeasures.Any(column => places.Contains(PlaceIn(sheet.Headers[column])));
    }

    private static bool AreALongList(CountCandidates candidates) =>
        candidates.PlainCount >= FewestInLongList
        && candidates.PlainCount > PlainShareOfLongList * candidates.Numeric.Length;

    private static bool UserNamesOne(Sheet sheet, CountCandidates candidates, ReadOptions options)
    {
        string[] headers = Array.ConvertAll(candidates.Possible, column => sheet.Headers[column]);
        return options.Locations.Any(wanted => LocationNames.Matches(headers, wanted).Length > 0);
    }

    private static bool AreMostlyPlain(CountCandidates candidates)
    {
        int plain = candidates.PlainCount;
        int others = candidates.Numeric.Length - plain;
        return plain > 1 && plain > others && plain > PlainPerNamed * candidates.Named.Length;
    }

    /// <summary>What is left of a header without its words for what is counted.</summary>
    private static string PlaceIn(string header) =>
        string.Concat(Vocabulary.WordsOf(header).Where(word => !MeasureWords.Any(known => known.Has(word))));
}
