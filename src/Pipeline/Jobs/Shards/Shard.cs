namespace FudanCcdc.Pipeline.Jobs;

/// <summary>
/// Part <paramref name="Index"/>, from 1, of a run that is split over <paramref name="Count"/> machines.
/// </summary>
internal sealed record Shard(int Index, int Count)
{
    /// <summary>The file in which a shard leaves what <c>merge</c> needs besides its tables.</summary>
    public const string DetailsName = "shard.json";

    /// <summary>An unbroken stretch, so that the shards in order are the whole in order.</summary>
    public T[] Of<T>(IReadOnlyList<T> all) =>
        [.. all.Take((int)((long)all.Count * (Index - 1) / Count)..(int)((long)all.Count * Index / Count))];

    public JsonObject ToJson() => new() { ["index"] = Index, ["count"] = Count };
}
