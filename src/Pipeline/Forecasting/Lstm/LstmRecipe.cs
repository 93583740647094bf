using System.Text.Json.Serialization;
using FudanCcdc.Learning.Sequences;
using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>How the network is built and trained. It is stored in the model file.</summary>
/// <param name="Name">hybrid, control or counts.</param>
/// <param name="Blocks">The names of its <see cref="InputBlocks"/>.</param>
/// <param name="Simulations">What it learns from besides real tables.</param>
internal sealed record LstmRecipe(string Name, IReadOnlyList<string> Blocks, SimulationKind Simulations)
{
    private const int FineTuningBatches = 300;
    private const int FineTuningLessons = 600;
    private const double FineTuningRate = 0.0006;

    /// <summary>The levels that a new network gives. The others are interpolated.</summary>
    private static readonly float[] Levels = [0.01f, 0.025f, 0.1f, 0.25f, 0.5f, 0.75f, 0.9f, 0.975f, 0.99f];

    /// <summary>One location's counts and real data only: the Taiwan paper's baseline.</summary>
    public static LstmRecipe Counts { get; } = new("counts", ["counts"], SimulationKind.None) { Adapts = false };

    /// <summary>All that the hybrid has but the mechanism.</summary>
    public static LstmRecipe Control { get; } =
        new("control", ["counts", "years", "places", "calendar", "signal", "generation"], SimulationKind.Trends);

    public static LstmRecipe Hybrid { get; } =
        new("hybrid", [.. Control.Blocks, "nonlocal", "chains"], SimulationKind.Epidemics);

    [JsonRequired]
    public InputSettings Constants { get; init; } = new();

    [JsonRequired]
    public int Members { get; init; } = 4;

    [JsonRequired]
    public int Hidden { get; init; } = 32;

    [JsonRequired]
    public int Dense { get; init; } = 96;

    /// <summary>The batches that each member sees, at most.</summary>
    [JsonRequired]
    public int MostBatches { get; init; } = 1000;

    /// <summary>The lessons that are simulated, and the most that are cut from real tables.</summary>
    [JsonRequired]
    public int Lessons { get; init; } = 1200;

    [JsonRequired]
    public double LearningRate { get; init; } = 0.003;

    /// <summary>Whether a forecast first adapts the last layer to the file's own past.</summary>
    [JsonRequired]
    public bool Adapts { get; init; } = true;

    public NetworkInputs Inputs() => new([.. Blocks.Select(InputBlocks.Find)], Constants);

    public WindowFitter Fitter() =>
        new(new NonlocalFitOptions { Incubation = DelayKernel.FromWeights(Constants.Incubation) });

    public SequenceShape Shape() => Inputs().Shape(Hidden, Dense, Levels);

    /// <summary>A short and gentle training, however long the first one was.</summary>
    public LstmRecipe ForFineTuning() =>
        this with
        {
            MostBatches = Math.Min(MostBatches, FineTuningBatches),
            Lessons = Math.Min(Lessons, FineTuningLessons),
            LearningRate = Math.Min(LearningRate, FineTuningRate),
        };
}

/// <summary>What a model file of format 4 says about its networks.</summary>
/// <param name="Settings">How they were built and trained.</param>
/// <param name="Features">Their input columns.</param>
/// <param name="Seed">The training seed.</param>
/// <param name="TrainedUntil">The last date in the training data; null if they saw only simulations.</param>
/// <param name="Examples">How many real windows they were trained on.</param>
internal sealed record LstmDescription(
    LstmRecipe Settings,
    IReadOnlyList<string> Features,
    int Seed,
    DateOnly? TrainedUntil,
    int Examples
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(LstmDescription))]
internal sealed partial class DescriptionJson : JsonSerializerContext;
