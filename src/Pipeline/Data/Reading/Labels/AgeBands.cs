namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Labels such as 0-4, A05-A14, 15 to 24 years, &lt;5 and 80+.</summary>
internal static partial class AgeBands
{
    /// <summary>The upper end of an open band such as 80+: older than anyone.</summary>
    private const int OpenEnd = 200;

    public static bool IsOne(string text) => Pattern().IsMatch(text);

    /// <summary>Whether a band starts inside another. Bands that only touch, as 0-5 and 5-10 do, are apart.</summary>
    public static bool Overlap(IEnumerable<string> texts)
    {
        (int Low, int High)[] bands =
        [
            .. texts.Select(text => Pattern().Match(text)).Where(match => match.Success).Select(Ends).Order(),
        ];
        return bands.Zip(bands.Skip(1)).Any(pair => pair.Second.Low < pair.First.High);
    }

    private static (int Low, int High) Ends(Match band) =>
        (Age(band.Groups["low"]) ?? 0, Age(band.Groups["high"]) ?? OpenEnd);

    private static int? Age(Group digits) =>
        digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(
        @"^(?:aged?s?[ _]?)?(?:A?(?<low>[0-9]{1,3})\s*(?:\+|_?plus|and over|or older"
            + @"|(?:-|–|_|to|a|bis|à)\s*A?(?<high>[0-9]{1,3}))"
            + @"|(?:<=?|≤|under)\s*(?<high>[0-9]{1,3})|(?:>=?|≥|over)\s*(?<low>[0-9]{1,3}))"
            + @"(?:\s*(?:y|yrs?|years?|ans|años|anos|anni|Jahre|歳|岁))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Pattern();
}
