using System.Text.Json.Serialization;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>How a daily network was built and trained, as its model file says.</summary>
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
    /// <summary>Whether the simulated regions are smooth random trends rather than epidemics.</summary>
    public bool PretrainsOnTrends { get; init; }

    [JsonRequired]
    public int Hidden { get; init; } = 48;

    [JsonRequired]
    public int Dense { get; init; } = 64;

    public FeatureSet Features() => FeatureSet.Of(Inputs, FitOptions());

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
