using FudanCcdc.Mechanistic.Reproduction;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>forecast</c> job.</summary>
public sealed record ForecastOptions
{
    /// <summary>
    /// pretrained (the default), nonlocal, chains, seasonal, flat, a model file's path, or hybrid,
    /// control or counts, which train and need the TorchSharp-cpu package.
    /// </summary>
    public string Model { get; init; } = ModelCatalogue.Pretrained;

    /// <summary>The forecast sees only earlier dates. By default, the day after the data end.</summary>
    public DateOnly? ReferenceDate { get; init; }

    /// <summary>By default, the period of the counts.</summary>
    public TargetPeriod? Target { get; init; }

    /// <summary>Periods ahead: up to 28 days, 26 weeks or 12 months. By default, 28, 4 or 3.</summary>
    public int? Horizon { get; init; }

    /// <summary>The path of a table with the columns location and population. No quantile exceeds those.</summary>
    public string? PopulationFile { get; init; }

    /// <summary>Populations by location. They override those of <see cref="PopulationFile"/>.</summary>
    public IReadOnlyDictionary<string, double>? Populations { get; init; }

    /// <summary>Appends the rate among so many people to the tables of values. It needs populations.</summary>
    public double? Per { get; init; }

    /// <summary>The path of a table with the columns location and location_name, for the report.</summary>
    public string? NamesFile { get; init; }

    /// <summary>The folder of an earlier forecast, to say what has changed since.</summary>
    public string? Previous { get; init; }

    /// <summary>Turns admissions into <see cref="ForecastResult.Beds"/>. Thresholds then apply to those.</summary>
    public BedOptions? Beds { get; init; }

    /// <summary>Whether to use the newest built-in model, even if it was trained past the reference date.</summary>
    public bool AllowLookAhead { get; init; }

    /// <summary>What the report calls the numbers, such as "admissions". By default, taken from the file.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// The location that is the total of the others, which the report opens on, or "sum" to add them up. By default, guessed.
    /// </summary>
    public string? Total { get; init; }

    /// <summary>Past weeks or months to replay for the report. By default up to 8, where that is quick.</summary>
    public int? TrackRecordWeeks { get; init; }

    /// <summary>
    /// Other measures of the same places. Each counts by how closely it has moved with the counts.
    /// </summary>
    public IReadOnlyList<Signal> Signals { get; init; } = [];

    /// <summary>
    /// How many joint paths to draw for <see cref="ForecastResult.Samples"/>, up to 10,000. By default, none.
    /// </summary>
    public int? Samples { get; init; }

    /// <summary>Values, in the data's own unit, whose chance of being exceeded is wanted in every location.</summary>
    public IReadOnlyList<double> Thresholds { get; init; } = [];

    /// <summary>The path of a table with the columns location and threshold, and optionally the date from which each holds.</summary>
    public string? ThresholdFile { get; init; }

    /// <summary>
    /// A what-if: factors on beta or ell, each from a date within the forecast. Those of one rate multiply.
    /// </summary>
    public IReadOnlyList<Scaling> Scalings { get; init; } = [];

    /// <summary>The path of a table of days off: date, name and optionally location. By default, Christmas.</summary>
    public string? CalendarFile { get; init; }

    /// <summary>Fixes training and samples.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The size and epidemiology of a network that is trained on the spot.</summary>
    public LearningOptions Learning { get; init; } = new();

    /// <summary>
    /// The generation time behind reproduction numbers and what-ifs. By default the disease's, or 5 days.
    /// </summary>
    public ReproductionNumber? Reproduction { get; init; }

    /// <summary>The delays behind R. A report delay also corrects the last counts of a file without vintages.</summary>
    public Delays Delays { get; init; } = new();

    /// <summary>What to take from the table. A weekly count's date is the last day of its week.</summary>
    public ReadOptions Reading { get; init; } = new();

    internal Invocation? Invocation { get; init; }

    internal ReproductionNumber Generation => Reproduction ?? DiseasePreset.GenerationOf(Learning.Disease);
}
