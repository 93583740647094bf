using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Reproduction;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>A delay's mean and standard deviation, in days.</summary>
internal sealed record Delay(double Mean, double Sd)
{
    /// <summary>The figures that are given replace these. A new mean alone keeps the ratio of SD to mean.</summary>
    public Delay With(double? mean, double? sd) => new(mean ?? Mean, sd ?? (Sd * ((mean ?? Mean) / Mean)));
}

/// <summary>A disease's delays. docs/diseases.md gives the source of each figure.</summary>
internal sealed record DiseasePreset(Delay Generation, Delay Incubation)
{
    /// <summary>The generation time when no disease is named.</summary>
    public static Delay UsualGeneration { get; } = new(5, 2.5);

    public static DiseasePreset? Of(Disease? disease) =>
        disease switch
        {
            null => null,
            Disease.Flu => new(Generation: new(2.6, 1.5), Incubation: new(1.55, 0.74)),
            Disease.Covid => new(Generation: new(5.2, 2.6), Incubation: new(5.8, 3.1)),
            Disease.Rsv => new(Generation: new(7.5, 3.75), Incubation: new(4.5, 1.0)),
            Disease.Dengue => new(Generation: new(16, 8), Incubation: new(5.9, 1.9)),
            Disease.Measles => new(Generation: new(14.9, 3.9), Incubation: new(12.8, 2.7)),
            _ => throw new InputException($"Disease is {disease}. Give Disease.Flu, Covid, Rsv, Dengue or Measles."),
        };

    public static ReproductionNumber GenerationOf(Disease? disease, double? mean = null, double? sd = null)
    {
        Delay preset = Of(disease)?.Generation ?? UsualGeneration;
        Delay chosen = preset.With(mean, sd);
        return new ReproductionNumber(chosen.Mean, chosen.Sd);
    }

    /// <summary>Null if no disease is named, since each model then has its paper's kernel.</summary>
    public static DelayKernel? IncubationOf(Disease? disease, double? mean = null, double? sd = null)
    {
        Delay? chosen = Of(disease)?.Incubation.With(mean, sd);
        return chosen is null ? null : DelayKernel.LogNormal(chosen.Mean, chosen.Sd);
    }
}
