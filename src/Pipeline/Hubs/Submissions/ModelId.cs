namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A team's name for its model, and the paths that follow from it. Each part is safe in a path.</summary>
internal sealed partial record ModelId(string Team, string Model)
{
    public string MetadataPath => Path.Combine("model-metadata", $"{this}.yml");

    public static ModelId Parse(string text)
    {
        Match match = TeamAndModel().Match(text);
        return match.Success
            ? new ModelId(match.Groups[1].Value, match.Groups[2].Value)
            : throw new InputException(
                $"--model-id takes TEAM-MODEL, each of at most 16 letters, digits and _, not '{text}'."
            );
    }

    public string OutputPath(string folder, string roundId, string format) =>
        RoundId().IsMatch(roundId)
            ? Path.Combine(folder, ToString(), $"{roundId}-{this}.{format}")
            : throw new InputException(
                $"the round '{roundId}' cannot name a file: it must be a date, or letters, digits and _."
            );

    public override string ToString() => $"{Team}-{Model}";

    [GeneratedRegex(@"\A([A-Za-z0-9_]{1,16})-([A-Za-z0-9_]{1,16})\z")]
    private static partial Regex TeamAndModel();

    [GeneratedRegex(@"\A([0-9]{4}-[0-9]{2}-[0-9]{2}|[A-Za-z0-9_]{1,100})\z")]
    private static partial Regex RoundId();
}
