using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>All that status.csv and the report's table need. Shards pass it on to <c>merge</c>.</summary>
/// <param name="Source">The input's name.</param>
/// <param name="Model">The model's name.</param>
/// <param name="ReferenceDate">The reference date.</param>
/// <param name="Horizon">How far ahead.</param>
/// <param name="GenerationDays">The mean generation time behind R.</param>
/// <param name="Notices">Flags that hold for every location.</param>
/// <param name="Locations">In the file's order.</param>
internal sealed record ForecastSummary(
    string Source,
    string Model,
    DateOnly ReferenceDate,
    Horizon Horizon,
    double GenerationDays,
    string[] Notices,
    LocationSummary[] Locations
)
{
    /// <summary>The SD of the generation time, and the mean days from infection to the date in the file.</summary>
    public double GenerationSd { get; init; }

    public double DelayDays { get; init; }

    public ValueLabel Label { get; init; } = ValueLabel.Cases;

    /// <summary>How the track record was made, or why there is none.</summary>
    public string RecordNote { get; init; } = "";

    /// <summary>Whether thresholds were asked for.</summary>
    public bool HasThresholds { get; init; }

    /// <summary>The what-if, if there is one.</summary>
    public Intervention? Intervention { get; init; }

    /// <summary>Whether the forecast is by day, or is made from daily counts.</summary>
    public bool HasDays { get; init; }

    /// <summary>Whether this is only one shard of a run, and so cannot speak for the whole.</summary>
    public bool IsShard { get; init; }

    /// <summary>The keys and rates that its tables gain.</summary>
    public Annex Annex { get; init; } = Annex.None;

    /// <summary>Null if none was named.</summary>
    public string? DiseaseName { get; init; }

    /// <summary>What a reader is shown in place of a location's code.</summary>
    public Dictionary<string, string> Names { get; init; } = [];

    /// <summary>The parts of each margin.</summary>
    public Division[] Divisions { get; init; } = [];

    /// <summary>Whether beds were asked for.</summary>
    public bool HasBeds { get; init; }

    /// <summary>The run that it is set against, if any.</summary>
    public EarlierForecast? Previous { get; init; }

    public required Subject Subject { get; init; }

    /// <summary>The locations added up, if that is the subject and it could be forecast.</summary>
    public SumSummary? Sum { get; init; }

    /// <summary>The rows of changes.csv.</summary>
    public IEnumerable<Change> Changes() =>
        Locations
            .SelectMany(location => location.Changes)
            .Concat((Previous?.Dropped ?? []).Select(name => new Change(name, ChangeKind.Dropped)));

    /// <summary>The same for a reader, with names in place of codes.</summary>
    public ForecastSummary Named()
    {
        return Names.Count == 0
            ? this
            : this with
            {
                Locations = Array.ConvertAll(Locations, location =>
                    location with
                    {
                        Name = NameOf(location.Name),
                        Changes = Array.ConvertAll(location.Changes, change =>
                            change with
                            {
                                Location = NameOf(change.Location),
                            }
                        ),
                    }
                ),
                Subject = Subject with { Row = Subject.Row is null ? null : NameOf(Subject.Row) },
                Divisions = Array.ConvertAll(Divisions, division => new Division(
                    NameOf(division.Whole),
                    division.Key,
                    Array.ConvertAll(division.Parts, NameOf)
                )),
                Names = [],
            };

        string NameOf(string location) => Names.GetValueOrDefault(location, location);
    }

    public string FlagsOf(LocationSummary location) =>
        location.Failure is null ? string.Join(" | ", [.. Notices, .. location.Flags]) : "";
}

/// <summary>The forecast of a file's locations added up.</summary>
/// <param name="Location">As for any location.</param>
/// <param name="Forecasts">Its rows, in the form of forecast.csv.</param>
internal sealed record SumSummary(LocationSummary Location, QuantileForecast[] Forecasts);
