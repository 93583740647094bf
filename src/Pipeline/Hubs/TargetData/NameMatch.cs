namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Ties a file to a target, or a peak to its series, where nothing but their names does.</summary>
internal static partial class NameMatch
{
    /// <summary>Shorter words, such as "ed", match only whole; longer ones as "hosp" does "hospital".</summary>
    private const int ShortestPrefix = 4;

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

    /// <summary>How many words of a name are in another.</summary>
    public static int Shared(string name, string other) =>
        Words(name).Count(word => Words(other).Any(theirs => Begins(word, theirs) || Begins(theirs, word)));

    private static bool Begins(string word, string start) =>
        word == start || (start.Length >= ShortestPrefix && word.StartsWith(start, StringComparison.Ordinal));

    [GeneratedRegex(@"[\p{L}\d]+")]
    private static partial Regex Word();
}
