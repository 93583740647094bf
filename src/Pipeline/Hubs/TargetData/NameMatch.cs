namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Ties a file to a target, or a peak to its series, where nothing but their names does.</summary>
internal static partial class NameMatch
{
    /// <summary>Shorter words, such as "ed", match only whole; longer ones as "hosp" does "hospital".</summary>
    private const int ShortestPrefix = 4;

    /// <summary>More than any number of other words that two names share.</summary>
    private const int WeightOfDisease = 100;

    /// <summary>Each disease's short name, and a pattern for its other spellings.</summary>
    private static readonly Dictionary<string, string> Diseases = new()
    {
        ["covid"] = "sars[-_ ]?cov[-_ ]?2|covid[-_ ]?19|c19|coronavirus",
        ["ili"] = "influenza[-_ ]like[-_ ]illness",
        ["flu"] = "(?<!para)influenza|grippe",
        ["rsv"] = "respiratory[-_ ]syncytial[-_ ]virus",
        ["ari"] = "acute[-_ ]respiratory[-_ ]infections?",
        ["dengue"] = "denv",
    };

    /// <summary>The only candidate, or the one that shares most words with the name; null if that is a tie.</summary>
    public static string? Best(string name, IEnumerable<string> candidates)
    {
        string[] best =
        [
            .. candidates.Distinct().GroupBy(other => Shared(name, other)).MaxBy(group => group.Key)?.ToArray() ?? [],
        ];
        return best.Length == 1 ? best[0] : null;
    }

    public static bool SaysCumulative(string name) => Vocabulary.Cumulative.In(name);

    public static string[] Words(string name) =>
        [.. Word().Matches(name.ToLowerInvariant()).Select(word => word.Value)];

    /// <summary>
    /// How well a column's header fits a target: 0 unless they name the same disease, or share a word and name none.
    /// </summary>
    public static int Fit(string header, string target)
    {
        string[] named = [.. Words(Canonical(header)).Intersect(Diseases.Keys)];
        // Headers often run their words together, but the shortest names occur inside other words by chance.
        string[] hidden =
        [
            .. Diseases.Keys.Where(disease =>
                !IsSyndrome(disease) && Canonical(header).Contains(disease, StringComparison.Ordinal)
            ),
        ];
        string[] wanted = [.. Words(Canonical(target)).Intersect(Diseases.Keys)];
        int shared = Shared(header, target);
        if (wanted.Length == 0)
        {
            return shared;
        }

        return named.Intersect(wanted).Any() ? (2 * WeightOfDisease) + shared
            : hidden.Intersect(wanted).Any() ? WeightOfDisease + shared
            : 0;
    }

    public static bool MayBeOneDisease(string one, string other)
    {
        string[] first = [.. Words(Canonical(one)).Intersect(Diseases.Keys)];
        string[] second = [.. Words(Canonical(other)).Intersect(Diseases.Keys)];
        return first.Length == 0
            || second.Length == 0
            || first.Intersect(second).Any()
            || first.Concat(second).Any(IsSyndrome);
    }

    public static IEnumerable<string> Unshared(string name, string other) =>
        Words(Canonical(name)).Where(word => Shared(word, other) == 0);

    private static bool IsSyndrome(string disease) => disease is "ili" or "ari";

    private static string Canonical(string name) =>
        Diseases.Aggregate(name.ToLowerInvariant(), (text, disease) => Regex.Replace(text, disease.Value, disease.Key));

    /// <summary>How many words of a name are in another.</summary>
    public static int Shared(string name, string other) =>
        Words(Canonical(name))
            .Count(word => Words(Canonical(other)).Any(theirs => Begins(word, theirs) || Begins(theirs, word)));

    private static bool Begins(string word, string start) =>
        word == start || (start.Length >= ShortestPrefix && word.StartsWith(start, StringComparison.Ordinal));

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Word();
}
