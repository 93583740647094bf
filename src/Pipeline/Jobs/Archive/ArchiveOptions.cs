namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>archive</c> job.</summary>
public sealed record ArchiveOptions
{
    /// <summary>The day on which the release was published. By default, today.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>What to take from the release.</summary>
    public ReadOptions Reading { get; init; } = new();
}
