namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Recognises a table with a column for each location.</summary>
internal sealed class LocationColumns(Sheet sheet, CountCandidates candidates, ColumnProfiles profiles)
{
    /// <summary>Given to --location-column, it says that each column of numbers is a location.</summary>
    public const string Columns = "columns";

    /// <summary>
    /// A column that sums so many others, and all of them, is likelier a country than a kind of case.
    /// </summary>
    private const int FewestRegions = 4;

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

    public static bool AreAskedFor(Sheet sheet, ReadOptions options) =>
        options.LocationColumn == Columns && sheet.Find(Columns) < 0;

    /// <summary>The columns that are locations; none if the table is not of this kind.</summary>
    public int[] Find(CountRanking ranking, ReadOptions options, ReadingNotes notes)
    {
        if (
            AreAFamily(sheet, candidates)
            && !candidates.Named.Any(column => profiles.IsNamedBound(column, candidates.Numeric))
        )
        {
            return candidates.Named;
        }

        if (UserNamesOne(sheet, candidates, options))
        {
            return AreALongList(candidates) ? candidates.Numeric : candidates.Possible;
        }

        // Beside a column that is called just "cases", the others are other things about the same place.
        bool hasOwnCases = candidates.Named.Any(column =>
            Vocabulary.WordsOf(sheet.Headers[column]).All(Vocabulary.Cases.Has)
        );
        if (hasOwnCases || !(AreALongList(candidates) || AreMostlyPlain(candidates)))
        {
            return [];
        }

        int[] places = AreALongList(candidates) ? candidates.Numeric : candidates.Possible;
        if (Unlikeness(places, ranking) is string evidence)
        {
            string doubt =
                $"{sheet.Names(places)} could each be the cases, and do not look like locations: {evidence}. "
                + $"If they are, give --location-column {Columns}.";
            throw ranking.Refusal(doubt, ranking.Likeliest(candidates.Numeric));
        }

        if (!AreALongList(candidates) && !places.All(column => Vocabulary.Place.In(sheet.Headers[column])))
        {
            notes.Warn(
                $"the columns {sheet.Names(places)} are taken for locations. If they are different measures, "
                    + "give --count-column; "
                    + $"if not, --location-column {Columns} says so"
            );
        }

        return places;
    }

    /// <summary>What shows that the columns hold different kinds of thing; null if nothing does.</summary>
    private string? Unlikeness(int[] places, CountRanking ranking)
    {
        if (2 * places.Count(ranking.NamesAMeasure) > places.Length)
        {
            return "their headers name measures";
        }

        (Func<int, bool> Shows, string What)[] signs =
        [
            (profiles.IsConstant, "never changes"),
            (
                column =>
                    profiles.IsFractional(column)
                    && candidates.Numeric.Any(other => profiles.IsWhole(other) && !IsRoundedRate(other)),
                "has fractions beside whole numbers"
            ),
            (column => profiles.IsNamedBound(column, candidates.Numeric), "is a bound of another"),
            (
                column => profiles.HasBounds(column, places, mayBeMultiples: false),
                "lies between two others that follow it"
            ),
            (IsSumOfKinds, "is the sum of others"),
        ];

        // In a long list, one odd place is no evidence.
        int mayBeOdd = AreALongList(candidates) ? places.Length / FewestInLongList : 0;
        return signs
            .Select(sign => (sign.What, Columns: Array.FindAll(places, column => sign.Shows(column))))
            .Where(found => found.Columns.Length > mayBeOdd)
            .Select(found => $"{sheet.Names(found.Columns[..1])} {found.What}")
            .FirstOrDefault();

        // One place's rates may all be whole, among several others' of a like size.
        bool IsRoundedRate(int column)
        {
            double[] sizes = [.. places.Where(profiles.IsFractional).Select(profiles.Size)];
            return sizes.Length == places.Length - 1 && sizes.Length > 2 && profiles.Size(column) <= 2 * sizes.Max();
        }

        bool IsSumOfKinds(int column) =>
            !AreALongList(candidates)
            && !Vocabulary.Total.In(sheet.Headers[column])
            && profiles.PartsOf(column, places).Length is > 0 and < FewestRegions;
    }

    /// <summary>Headers such as Cases_A, Cases_B and Deaths_A.</summary>
    private static bool AreAFamily(Sheet sheet, CountCandidates candidates)
    {
        string[] places = Array.ConvertAll(candidates.Named, column => PlaceIn(sheet.Headers[column]));
        bool shareAMeasure =
            candidates
                .Named.DistinctBy(column =>
                    string.Concat(Vocabulary.WordsOf(sheet.Headers[column]).Where(Vocabulary.Cases.Has))
                )
                .Count() == 1;
        if (!shareAMeasure || places.Length < 2 || places.Length <= candidates.PlainCount || places.Contains(""))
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
