using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>submit</c> job.</summary>
public sealed record SubmitOptions
{
    /// <summary>The round's id, usually a date. By default, the first round that the data have not reached.</summary>
    public string? Round { get; init; }

    /// <summary>A table of any layout to use in place of the hub's target data.</summary>
    public string? DataFile { get; init; }

    /// <summary>The targets to send; all that can be forecast if empty.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>A JSON file that defines rate changes, levels and peaks.</summary>
    public string? SettingsFile { get; init; }

    /// <summary>The days from the round's date to the end of horizon 0. By default, worked out from the hub.</summary>
    public int? HorizonZero { get; init; }

    /// <summary>A table of location and population, which comes before the hub's own.</summary>
    public string? PopulationFile { get; init; }

    /// <summary>As <see cref="ForecastOptions.Model"/>.</summary>
    public string Model { get; init; } = ModelCatalogue.Pretrained;

    /// <summary>The path of a table of days off: date, name and optionally location. By default, Christmas.</summary>
    public string? CalendarFile { get; init; }

    /// <summary>Forecasts each target from its own series alone, and not with the hub's others as signals.</summary>
    public bool NoSignals { get; init; }

    /// <summary>Fixes training.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How to read the target data, and which locations and dates to use.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>Writes parquet where the hub takes CSV too. A hub that takes only parquet always gets it.</summary>
    public bool Parquet { get; init; }

    /// <summary>The size and epidemiology of a network that is trained on the spot.</summary>
    public LearningOptions Learning { get; init; } = new();
}
