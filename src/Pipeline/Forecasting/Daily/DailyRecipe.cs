using System.Text.Json.Serialization;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// How a network is built and trained. It is stored in the model file. The values were chosen on the hub's design
/// origins.
/// </summary>
/// <param name="Name">hybrid, control or counts.</param>
/// <param name="Inputs">The names of its feature blocks.</param>
/// <param name="MostSteps">Batches of real data, at most.</param>
/// <param name="LearningRate">The peak learning rate on real data.</param>
/// <param name="SimulatedRegions">Regions of twelve simulated epidemics to pretrain on; 0 for none.</param>
internal sealed record DailyRecipe(
    string Name,
    IReadOnlyList<string> Inputs,
    int MostSteps,
    double LearningRate,
    int SimulatedRegions
) : Recipe(Name, Inputs)
{
    private const double FromScratchRate = 0.008;

    /// <summary>
    /// The paper's "unsupervised" set-up, (4.2). More steps overfit: all the world's series share a few waves.
    /// </summary>
    public static DailyRecipe Counts { get; } = new("counts", ["counts", "memory"], 400, FromScratchRate, 0);

    /// <summary>The paper's "supervised" set-up, (4.1), with both fits, other locations and pretraining.</summary>
    public static DailyRecipe Hybrid { get; } =
        new("hybrid", ["counts", "memory", "nonlocal", "chains", "imports"], 600, 0.002, 400);

    /// <summary>All that the hybrid has but the mechanism, to show what the mechanism adds.</summary>
    public static DailyRecipe Control { get; } =
        Hybrid with
        {
            Name = "control",
            Inputs = [.. Hybrid.Inputs.Except(["nonlocal", "chains"])],
            PretrainsOnTrends = true,
        };

    /// <summary>Whether the simulated regions are smooth random trends rather than epidemics.</summary>
    public bool PretrainsOnTrends { get; init; }

    [JsonRequired]
    public int Hidden { get; init; } = 48;

    [JsonRequired]
    public int Dense { get; init; } = 64;

    public FeatureSet Features() => FeatureSet.Of(Inputs, FitOptions());

    public NetworkShape Shape(FeatureSet features) =>
        new(Window.Weeks, features.Width, Hidden, Dense, Targets.Scales, Network.Levels);

    public TrainingOptions Pretraining(int regions, int seed) =>
        Options(int.MaxValue, seed) with
        {
            Steps = 12 * regions,
            LearningRate = FromScratchRate,
        };

    /// <summary>
    /// Single days are mostly noise, and leads past four weeks serve late feeds only, so both count for less.
    /// </summary>
    public TrainingOptions Options(int examples, int seed) =>
        new()
        {
            Seed = seed,
            Steps = Math.Min(Math.Max(examples / 10, 60), MostSteps),
            BatchSize = Math.Clamp(examples / 4, 16, 128),
            LearningRate = LearningRate,
            TargetWeights =
            [
                .. Targets.Leads.Select(
                    (lead, target) => (target < Targets.LongestLead ? 0.3f : 1) * (lead > 28 ? 0.3f : 1)
                ),
            ],
        };
}
