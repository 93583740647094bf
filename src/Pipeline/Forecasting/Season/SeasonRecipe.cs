using System.Text.Json.Serialization;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>How a season network is built and trained. It is stored in the model file.</summary>
/// <param name="Name">hybrid or control. They differ only in the regression that the network is averaged with.</param>
/// <param name="Regions">Simulated regions to learn from.</param>
internal sealed record SeasonRecipe(string Name, int Regions)
{
    private const int Hidden = 4;
    private const int Dense = 96;

    /// <summary>The SD of the baseline's error on the log scale, roughly.</summary>
    private const float UsualError = 0.6f;

    public static SeasonRecipe Hybrid { get; } = new("hybrid", 2000);

    [JsonRequired]
    public int Members { get; init; } = 4;

    /// <summary>Batches that each member sees, at most.</summary>
    [JsonRequired]
    public int MostSteps { get; init; } = 5000;

    /// <summary>One lead is asked at a time. The LSTM has a single step, in which it sees only that question.</summary>
    public static NetworkShape Shape { get; } =
        new(Steps: 1, SeasonColumns.Question.Length, Hidden, Dense, [UsualError], Network.Levels)
        {
            Context = SeasonColumns.Names.Length - SeasonColumns.Question.Length,
        };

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
