namespace FudanCcdc.Pipeline.Hubs;

/// <summary>What a hub says about one target.</summary>
/// <param name="Id">target_id, which need not be the value in the target column.</param>
/// <param name="Name">target_name.</param>
/// <param name="Units">target_units, in free text.</param>
/// <param name="Keys">The task ids and values that pick the target; empty in a hub with one target.</param>
/// <param name="Type">continuous, discrete, date, binary, nominal, ordinal or compositional.</param>
/// <param name="IsStepAhead">Whether it has horizons.</param>
/// <param name="TimeUnit">day, week or month, for a step-ahead target.</param>
/// <param name="Description">Free text.</param>
internal sealed record TargetMetadata(
    string Id,
    string Name,
    string Units,
    IReadOnlyDictionary<string, string> Keys,
    string Type,
    bool IsStepAhead,
    string? TimeUnit,
    string Description
)
{
    public static TargetMetadata From(ConfigNode node)
    {
        ConfigNode keys = node["target_keys"];
        return new TargetMetadata(
            node["target_id"].Text() ?? "",
            node["target_name"].Text() ?? "",
            node["target_units"].Text() ?? "",
            keys.Names().ToDictionary(name => name, name => keys[name].SpelledItems().FirstOrDefault("")),
            node["target_type"].Text() ?? "",
            node["is_step_ahead"].Flag() ?? false,
            node["time_unit"].Text(),
            node["description"].Text() ?? ""
        );
    }
}
