namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>What status.csv and the report say of one location.</summary>
/// <param name="Name">The location.</param>
/// <param name="Failure">Why it has no forecast; null if it has one.</param>
/// <param name="LastDay">The last date that the forecast saw; null if there is none.</param>
/// <param name="Flags">Reasons for caution.</param>
/// <param name="Picture">Its numbers; null if it failed.</param>
internal sealed record LocationSummary(
    string Name,
    string? Failure,
    DateOnly? LastDay,
    string[] Flags,
    LocationPicture? Picture
)
{
    public PathAnswers Answers { get; init; } = new(null, [], []);

    /// <summary>Since an earlier run, if there is one.</summary>
    public Change[] Changes { get; init; } = [];

    public string Status => Failure is null ? "ok" : "failed";
}
