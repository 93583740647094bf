namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The parts of ROUND-TEAM-MODEL.FORMAT.</summary>
internal sealed partial record SubmissionName(string RoundId, string Team, string Model, string Format)
{
    public string ModelId => $"{Team}-{Model}";

    /// <summary>Null if the file is not named as a hub requires.</summary>
    public static SubmissionName? Of(string path)
    {
        Match match = Pattern().Match(Path.GetFileName(path));
        GroupCollection parts = match.Groups;
        return match.Success
            ? new(parts["round"].Value, parts["team"].Value, parts["model"].Value, parts["format"].Value)
            : null;
    }

    // ECMAScript keeps \w and \d to ASCII. R's arrow package puts the compression before ".parquet".
    [GeneratedRegex(
        @"^(?<round>\d{4}-\d\d-\d\d|\w+)-(?<team>\w+)-(?<model>\w+)"
            + @"(\.(?<format>csv)|(\.(snappy|gzip|gz|brotli|zstd|lz4))?\.(?<format>parquet))\z",
        RegexOptions.ECMAScript
    )]
    private static partial Regex Pattern();
}
