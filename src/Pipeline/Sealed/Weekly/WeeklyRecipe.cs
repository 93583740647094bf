using System.Text.Json.Serialization;
using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>How a weekly network was built and trained, as its model file says.</summary>
/// <param name="Name">hybrid, control or counts.</param>
/// <param name="Inputs">The names of its feature blocks.</param>
/// <param name="EpidemicRegions">Regions of simulated epidemics to learn from.</param>
/// <param name="TrendRegions">Regions of smooth random trends to learn from.</param>
internal sealed record WeeklyRecipe(string Name, IReadOnlyList<string> Inputs, int EpidemicRegions, int TrendRegions)
    : Recipe(Name, Inputs)
{
    /// <summary>Leads past four weeks serve late feeds only, so they count for less.</summary>
    private static readonly float[] LeadWeights = [1.3f, 1.1f, 1, 1, 0.4f, 0.2f, 0.1f, 0.1f];

    [JsonRequired]
    public int Hidden { get; init; } = 32;

    [JsonRequired]
    public int Dense { get; init; } = 96;

    /// <summary>
    /// Batches that each member sees, at most. More overfit: all real series share a few dozen seasons.
    /// </summary>
    [JsonRequired]
    public int MostSteps { get; init; } = 1500;

    /// <summary>How many of the trend regions slow down at Christmas, as most of the simulated epidemics do.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int HolidayRegions { get; init; }

    /// <summary>Whether a forecast first adapts the last layers to the file's own past.</summary>
    [JsonRequired]
    public bool Adapts { get; init; } = true;

    /// <summary>
    /// Whether a long file's own regression joins in. Model files without this key forecast as they always have.
    /// </summary>
    public bool Regresses { get; init; }

    public WeeklyFeatures Features() => new([.. Inputs.Select(WeeklyBlocks.Find)], FitOptions());

    public static TrainingOptions Options(int steps, int seed) =>
        new()
        {
            Seed = seed,
            Steps = steps,
            BatchSize = 192,
            LearningRate = 0.005,
            WeightDecay = 0.1,
            ContextNoise = 0.25f,
            TargetWeights = LeadWeights,
        };
}
