using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>compare</c> job.</summary>
public sealed record CompareOptions
{
    /// <summary>The first reference date.</summary>
    public required DateOnly FirstOrigin { get; init; }

    /// <summary>The last reference date. By default, the first.</summary>
    public DateOnly? LastOrigin { get; init; }

    /// <summary>Days between origins. By default, one period of the target.</summary>
    public int? Step { get; init; }

    /// <summary>
    /// The models' names, or the paths of model files. For months, the default becomes pretrained, seasonal and flat.
    /// </summary>
    public IReadOnlyList<string> Models { get; init; } = UsualModels;

    /// <summary>The model, or the path of a forecast table, that ratios are taken to. By default, the last.</summary>
    public string? RelativeTo { get; init; }

    /// <summary>What happened. By default, the counts as last revised.</summary>
    public CaseInput? Truth { get; init; }

    /// <summary>By default, the period of the counts.</summary>
    public TargetPeriod? Target { get; init; }

    /// <summary>Periods ahead: up to 28 days, 26 weeks or 12 months. By default, 28, 4 or 3.</summary>
    public int? Horizon { get; init; }

    /// <summary>Tables to train on, each cut at the date of training. If empty, the counts themselves.</summary>
    public IReadOnlyList<CaseInput> TrainingData { get; init; } = [];

    /// <summary>Origins between trainings. By default, 28 days' worth.</summary>
    public int? RetrainEvery { get; init; }

    /// <summary>What the report calls the numbers, such as "admissions". By default, taken from the file.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// Other measures of the same places. Each counts by how closely it has moved with the counts.
    /// </summary>
    public IReadOnlyList<Signal> Signals { get; init; } = [];

    /// <summary>The path of a table of days off: date, name and optionally location. By default, Christmas.</summary>
    public string? CalendarFile { get; init; }

    /// <summary>The first seed.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Seeds to train with, whose forecasts are averaged. By default, 3 for one location, else 1.</summary>
    public int? Seeds { get; init; }

    /// <summary>Whether hybrid and counts follow the Taiwan paper's own method.</summary>
    public bool PaperRecipe { get; init; }

    /// <summary>Whether to run a model that was trained past an origin. The results then say so.</summary>
    public bool AllowLookAhead { get; init; }

    /// <summary>The path of a table with the columns location and population. No quantile exceeds those.</summary>
    public string? PopulationFile { get; init; }

    /// <summary>Populations by location. They override those of <see cref="PopulationFile"/>.</summary>
    public IReadOnlyDictionary<string, double>? Populations { get; init; }

    /// <summary>A folder to keep finished work in until the result is saved, so that a stopped run resumes.</summary>
    public string? CheckpointFolder { get; init; }

    /// <summary>The size and epidemiology of the networks that are trained.</summary>
    public LearningOptions Learning { get; init; } = new();

    /// <summary>What to take from the table of counts.</summary>
    public ReadOptions Reading { get; init; } = new();

    internal Invocation? Invocation { get; init; }

    private static IReadOnlyList<string> UsualModels { get; } = ["hybrid", "counts", "nonlocal", "flat"];

    internal IReadOnlyList<string> ModelsFor(Period period) =>
        period.IsMonth && ReferenceEquals(Models, UsualModels)
            ? [ModelCatalogue.Pretrained, "seasonal", "flat"]
            : Models;
}
