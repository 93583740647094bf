namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One output type of a model task.</summary>
/// <param name="Name">quantile, mean, median, sample, pmf or cdf.</param>
/// <param name="Ids">Levels or categories. A point estimate has none, or NA alone.</param>
/// <param name="IsRequired">Whether whatever is forecast must come with this type.</param>
/// <param name="Value">What the value column may hold.</param>
/// <param name="Samples">Null unless the type is sample.</param>
internal sealed record OutputType(
    string Name,
    ListedValues Ids,
    bool IsRequired,
    ValueRules Value,
    SampleRules? Samples
)
{
    public static OutputType From(string name, ConfigNode node)
    {
        var ids = ListedValues.From(node["output_type_id"]);
        ConfigNode samples = node["output_type_id_params"];

        // Schema v4 and later say so outright. Before that, listing a required id makes the type required.
        bool isRequired = node["is_required"].Flag() ?? samples["is_required"].Flag() ?? ids.Required.Count > 0;
        ConfigNode value = node["value"].Needed();
        return new OutputType(
            name,
            ids,
            isRequired,
            new ValueRules(value["type"].Text() == "integer", value["minimum"].Number(), value["maximum"].Number()),
            samples.IsMissing ? null : SampleRules.From(samples)
        );
    }
}

/// <summary>The type and the bounds, both inclusive, of the value column.</summary>
internal sealed record ValueRules(bool IsInteger, double? Minimum, double? Maximum);

/// <param name="IdsAreIntegers">Whether the hub types sample ids as integers.</param>
/// <param name="MaxLength">The most characters in an id.</param>
/// <param name="MinSamples">The fewest samples for one value of the compound task ids.</param>
/// <param name="MaxSamples">The most.</param>
/// <param name="CompoundTaskIds">The task ids that one sample may hold fixed; empty if all may be.</param>
internal sealed record SampleRules(
    bool IdsAreIntegers,
    int? MaxLength,
    int MinSamples,
    int MaxSamples,
    IReadOnlyList<string> CompoundTaskIds
)
{
    public static SampleRules From(ConfigNode node) =>
        new(
            node["type"].Text() == "integer",
            node["max_length"].Whole(),
            node["min_samples_per_task"].Needed().Whole()!.Value,
            node["max_samples_per_task"].Needed().Whole()!.Value,
            node["compound_taskid_set"].SpelledItems()
        );
}
