namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One entry of a round's model_tasks: task id values and output types that go together.</summary>
internal sealed record ModelTask(
    IReadOnlyDictionary<string, ListedValues> TaskIds,
    IReadOnlyList<OutputType> OutputTypes,
    IReadOnlyList<TargetMetadata> Targets
)
{
    public const string HorizonColumn = "horizon";

    /// <summary>The hubverse's two standard names for the date that is forecast.</summary>
    public static readonly string[] DateColumns = ["target_end_date", "target_date"];

    /// <summary>The task id that lists the dates that are forecast, if there is one.</summary>
    public string? DateColumn =>
        DateColumns.Append(DeclaredDateColumn).OfType<string>().FirstOrDefault(column => Values(column).Applies);

    /// <summary>What target-data.json calls that task id.</summary>
    public string? DeclaredDateColumn { get; init; }

    /// <summary>What is listed for a task id; nothing if this model task does not have it.</summary>
    public ListedValues Values(string column) => TaskIds.GetValueOrDefault(column, ListedValues.None);

    public OutputType? Output(string name) => OutputTypes.FirstOrDefault(output => output.Name == name);

    public static ModelTask From(ConfigNode node, string? dateColumn)
    {
        ConfigNode ids = node["task_ids"].Needed();
        ConfigNode outputs = node["output_type"].Needed();
        var task = new ModelTask(
            new OrderedDictionary<string, ListedValues>(
                ids.Names().Select(name => KeyValuePair.Create(name, ListedValues.From(ids[name])))
            ),
            [.. outputs.Names().Select(name => OutputType.From(name, outputs[name]))],
            [.. node["target_metadata"].Items().Select(TargetMetadata.From)]
        )
        {
            DeclaredDateColumn = dateColumn,
        };
        HubLimits.Check(task, node);
        return task;
    }
}
