namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One target of one model task.</summary>
internal sealed record HubTarget(ModelTask Task, TargetMetadata Metadata)
{
    public const string LocationColumn = "location";

    /// <summary>The name of the only series of a hub that has no locations.</summary>
    public const string Everywhere = "all";

    private const string TargetColumn = "target";

    /// <summary>The task ids that select it. A hub with one target may leave them unsaid.</summary>
    public IReadOnlyDictionary<string, string> Keys =>
        Metadata.Keys.Count == 0 && Task.Values(TargetColumn).All is [string only]
            ? new Dictionary<string, string> { [TargetColumn] = only }
            : Metadata.Keys;

    public string Name => Keys.Count == 0 ? Metadata.Id : string.Join(' ', Keys.Values);

    /// <summary>
    /// Whether it is a number observed period by period, and not something worked out from such numbers.
    /// </summary>
    public bool HasSeries => Metadata.IsStepAhead && Metadata.Type is "continuous" or "discrete" or "";

    /// <summary>Null unless it steps by days or weeks.</summary>
    public int? StepDays => HorizonDates.DaysIn(Metadata.TimeUnit);

    /// <summary>All its names together, to match a file or a column with.</summary>
    public string Description => $"{Name} {Metadata.Id} {Metadata.Name}";

    public bool IsCumulative => Vocabulary.Cumulative.In(Name);

    public int[] Horizons => [.. Whole(Task.Values(ModelTask.HorizonColumn).All).Order()];

    public int[] RequiredHorizons => [.. Whole(Task.Values(ModelTask.HorizonColumn).Required)];

    public bool HasLocations => Task.Values(LocationColumn).Applies;

    public IReadOnlyList<string> Locations => HasLocations ? Task.Values(LocationColumn).All : [Everywhere];

    public static HubTarget[] Of(HubRound round) =>
        [
            .. round
                .Tasks.SelectMany(task => task.Targets.Select(metadata => new HubTarget(task, metadata)))
                .Where(target => target.Keys.All(key => target.Task.Values(key.Key).Allows(key.Value))),
        ];

    public bool IsCalled(string name) => name == Name || name == Metadata.Id;

    private static IEnumerable<int> Whole(IEnumerable<string> values) =>
        values
            .Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out int whole) ? whole : (int?)null)
            .OfType<int>();
}
