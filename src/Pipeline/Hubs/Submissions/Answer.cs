namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One output type's values for one location and horizon.</summary>
/// <param name="Horizon">Null for a target that has none.</param>
/// <param name="Output">The output type.</param>
/// <param name="Ids">Levels or categories. Samples have none until they are numbered.</param>
/// <param name="Values">One for each id, or for each sample.</param>
internal sealed record Answer(int? Horizon, OutputType Output, IReadOnlyList<string> Ids, double[] Values)
{
    /// <summary>The cells of the task id columns that apply.</summary>
    public IReadOnlyDictionary<string, string> TaskIds { get; init; } = new Dictionary<string, string>();

    public bool IsSample => Output.Samples is not null;
}
