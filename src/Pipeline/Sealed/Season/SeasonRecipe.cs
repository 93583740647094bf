using System.Text.Json.Serialization;
using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>How a season network was built and trained, as its model file says.</summary>
/// <param name="Name">hybrid or control. They differ only in the regression that the network is averaged with.</param>
/// <param name="Regions">Simulated regions to learn from.</param>
internal sealed record SeasonRecipe(string Name, int Regions)
{
    [JsonRequired]
    public int Members { get; init; } = 4;

    /// <summary>Batches that each member sees, at most.</summary>
    [JsonRequired]
    public int MostSteps { get; init; } = 5000;

    public static TrainingOptions Options(int steps, int seed) =>
        new()
        {
            Seed = seed,
            Steps = steps,
            BatchSize = 256,
            LearningRate = 0.004,
            WeightDecay = 0.1,
            ContextNoise = 0.15f,
        };
}

/// <summary>What a season network's model file says about it.</summary>
/// <param name="Format">3.</param>
/// <param name="Settings">How it was built and trained.</param>
/// <param name="Features">Its input columns.</param>
/// <param name="Seed">The training seed.</param>
/// <param name="TrainedUntil">The last date in the training data; null if it saw only simulations.</param>
/// <param name="Examples">How many real examples it was trained on.</param>
internal sealed record SeasonDescription(
    int Format,
    SeasonRecipe Settings,
    IReadOnlyList<string> Features,
    int Seed,
    DateOnly? TrainedUntil,
    int Examples
)
{
    public const int CurrentFormat = 3;
}
