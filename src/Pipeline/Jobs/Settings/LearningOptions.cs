using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;

namespace FudanCcdc.Pipeline;

/// <summary>The settings that shape a network, which <c>train</c>, <c>forecast</c> and <c>compare</c> share.</summary>
public sealed record LearningOptions
{
    private const int MostMembers = 32;

    /// <summary>Networks averaged in a trained model, from 1 to 32. By default, the model's own number.</summary>
    public int? Members { get; init; }

    /// <summary>Presets the incubation period and, in a forecast, the generation time behind R.</summary>
    public Disease? Disease { get; init; }

    /// <summary>The incubation period. By default, the disease's, or else the papers' kernel for COVID-19.</summary>
    public DelayKernel? Incubation { get; init; }

    internal ModelCatalogue Catalogue(RunLog log) =>
        new(log)
        {
            Nonlocal = new NonlocalFitOptions
            {
                Incubation = Incubation ?? DiseasePreset.IncubationOf(Disease) ?? DelayKernel.TaiwanIncubation,
            },
            Members = Settings.InRange(Members, nameof(Members), 1, MostMembers),
        };
}
