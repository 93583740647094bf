namespace FudanCcdc.Pipeline.Jobs;

/// <summary>What only the command line can tell a job.</summary>
/// <param name="Flags">The flags that were given, for run.json.</param>
/// <param name="Shard">The part of the work to do, if not all of it.</param>
internal sealed record Invocation(JsonObject Flags, Shard? Shard = null);
