using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>Everything that decides how a network is built and trained. It is stored in the model file.</summary>
internal sealed record NetworkRecipe(string Name, IReadOnlyList<string> Inputs)
{
    private static readonly float[] Levels = [0.01f, 0.025f, 0.1f, 0.25f, 0.5f, 0.75f, 0.9f, 0.975f, 0.99f];

    /// <summary>The paper's "unsupervised" set-up, (4.2).</summary>
    public static NetworkRecipe Counts { get; } = new("counts", ["counts"]);

    /// <summary>The paper's "supervised" set-up, (4.1).</summary>
    public static NetworkRecipe Hybrid { get; } = new("hybrid", ["counts", "nonlocal", "chains"]);

    public IReadOnlyList<double> Incubation { get; init; } = DelayKernel.TaiwanIncubation.Weights;

    public int Members { get; init; } = 4;

    public int Hidden { get; init; } = 48;

    public int Dense { get; init; } = 64;

    public int MostSteps { get; init; } = 1500;

    public FeatureSet Features() => FeatureSet.Of(Inputs, new NonlocalFitOptions { Incubation = DelayKernel.FromWeights(Incubation) });

    public NetworkShape Shape(FeatureSet features) => new(Window.Weeks, features.Width, Hidden, Dense, Targets.Scales, Levels);

    public TrainingOptions Options(int examples, int seed) => new()
    {
        Seed = seed,
        Steps = Math.Clamp(examples / 10, 60, MostSteps),
        BatchSize = Math.Clamp(examples / 4, 16, 128),
        TargetWeights = [.. Targets.Leads.Select((lead, target) => (target < Targets.LongestLead ? 0.3f : 1) * (lead > 28 ? 0.3f : 1))],
    };
}
