namespace FudanCcdc.Pipeline.Sealed;

/// <summary>What a weekly model file says about its networks.</summary>
/// <param name="Format">2. The description of a daily model, format 1, has no such key.</param>
/// <param name="Settings">How they were built and trained.</param>
/// <param name="Features">The input columns of each step, and then those of the context.</param>
/// <param name="Seed">The training seed.</param>
/// <param name="TrainedUntil">The last date in the training data; null if they saw only simulations.</param>
/// <param name="Examples">How many real windows they were trained on.</param>
internal sealed record WeeklyDescription(
    int Format,
    WeeklyRecipe Settings,
    IReadOnlyList<string> Features,
    int Seed,
    DateOnly? TrainedUntil,
    int Examples
)
{
    public const int CurrentFormat = 2;
}
