namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The values that a hub lists for a task id or an output type id, as a CSV file must spell them.</summary>
internal sealed class ListedValues(IReadOnlyList<string> required, IReadOnlyList<string> optional)
{
    /// <summary>The cell of a column that does not apply. An empty cell means the same.</summary>
    public const string NotApplicable = "NA";

    private readonly HashSet<string> allowed = [.. required, .. optional];

    public static ListedValues None { get; } = new([], []);

    /// <summary>Whether tasks.json gives them as numbers, which matters in a parquet file.</summary>
    public bool AreNumbers { get; private init; }

    public IReadOnlyList<string> Required => required;

    public IReadOnlyList<string> Optional => optional;

    /// <summary>The required values, then the optional ones.</summary>
    public IReadOnlyList<string> All { get; } = [.. required.Concat(optional).Distinct()];

    /// <summary>False if nothing but NA is listed.</summary>
    public bool Applies => All.Any(value => value != NotApplicable);

    /// <summary>Where nothing is listed, only NA is allowed.</summary>
    public bool Allows(string value) => allowed.Count == 0 ? value == NotApplicable : allowed.Contains(value);

    public static ListedValues From(ConfigNode node) =>
        new(node["required"].SpelledItems(), node["optional"].SpelledItems())
        {
            AreNumbers = node["required"]
                .Items()
                .Concat(node["optional"].Items())
                .Any(item => item.Element.ValueKind == JsonValueKind.Number),
        };
}
