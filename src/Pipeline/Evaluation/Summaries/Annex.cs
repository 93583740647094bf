namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>The columns that a run appends to its tables: one for each key, and a rate.</summary>
/// <param name="KeyNames">The keys' headers.</param>
/// <param name="Keys">Each location's value of each.</param>
/// <param name="Per">The people that a rate is counted among; null for no rates.</param>
/// <param name="Populations">A location that is not listed has no rate.</param>
internal sealed record Annex(
    string[] KeyNames,
    Dictionary<string, string[]> Keys,
    double? Per,
    Dictionary<string, double> Populations
)
{
    public static Annex None { get; } = new([], [], Per: null, []);

    public bool IsEmpty => KeyNames.Length == 0 && Per is null;

    public static Annex Of(CaseTable data, double? per, IReadOnlyDictionary<string, double> populations) =>
        new(
            data.Hierarchy?.KeyNames ?? [],
            data.Hierarchy?.Nodes.ToDictionary(node => node.Name, node => node.Keys) ?? [],
            per,
            per is null ? [] : new Dictionary<string, double>(populations)
        );

    /// <summary>Gives the sum of some locations their people, if all are known.</summary>
    public void AddSum(string name, IEnumerable<string> parts) =>
        Populations[name] = parts.Sum(part => Populations.GetValueOrDefault(part, double.NaN));

    /// <summary>NaN without a population, or if no rates are wanted.</summary>
    public double RateOf(string location, double count) =>
        FittingScale.Rounded(
            (Per ?? double.NaN) * count / Populations.GetValueOrDefault(location, double.NaN),
            Measure.Rate
        );
}
