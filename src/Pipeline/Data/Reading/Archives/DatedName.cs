namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The date in a file's name, such as cases_2025-01-18.csv or 20250118T0630-cases.csv.</summary>
internal static partial class DatedName
{
    /// <summary>Stands for the date in a pattern.</summary>
    public const string AnyDate = "*";

    /// <summary>
    /// Null if it has none. Of several, the latest counts, since a table cannot be older than its rows.
    /// </summary>
    public static DateOnly? DateOf(string name) => Stamp().Matches(name).Max(DateOf);

    /// <summary>The name with its dates, and any times of day after them, replaced.</summary>
    public static string Replace(string name, string with) =>
        Stamp().Replace(name, stamp => DateOf(stamp) is null ? stamp.Value : with);

    /// <summary>The words that all copies of one table share.</summary>
    public static string Stem(string name) =>
        string.Join(' ', Vocabulary.WordsOf(Replace(name, " ").Split('.')[0]).Except(["latest", "current"]));

    private static DateOnly? DateOf(Match stamp) =>
        Formats.ParseIso($"{stamp.Groups["year"]}-{stamp.Groups["month"]}-{stamp.Groups["day"]}");

    [GeneratedRegex(
        "(?<![0-9])(?<year>(?:19|20)[0-9]{2})(?<mark>[-_.]?)(?<month>[0-9]{2})\\k<mark>(?<day>[0-9]{2})"
            + "(?:(?![-_ ](?:19|20)[0-9]{2}[-_.]?[0-9]{2}[-_.]?[0-9]{2})[T_ "
            + "-]?[0-9]{2}[-_:]?[0-9]{2}(?:[-_:]?[0-9]{2})?Z?)?(?![0-9])"
    )]
    private static partial Regex Stamp();
}
