using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline;

/// <summary>The settings that shape a network, which <c>train</c>, <c>forecast</c> and <c>compare</c> share.</summary>
public sealed record LearningOptions
{
    private const int MostMembers = 32;

    /// <summary>Networks averaged in a trained model, from 1 to 32. By default, the model's own number.</summary>
    public int? Members { get; init; }

    /// <summary>Presets the incubation period and the generation time, which the network sees and R rests on.</summary>
    public Disease? Disease { get; init; }

    /// <summary>The incubation period. By default, the disease's, or else the papers' kernel for COVID-19.</summary>
    public DelayKernel? Incubation { get; init; }

    /// <summary>A table with what a network may know besides its counts: the days off and the generation time.</summary>
    internal CaseTable Inform(CaseTable data, HolidayCalendar calendar) =>
        data with
        {
            Calendar = calendar,
            GenerationDays = Disease is Pipeline.Disease.Unknown ? null : DiseasePreset.Of(Disease)?.Generation.Mean,
        };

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
