using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Benchmarks.Weekly;

/// <summary>
/// One season of a weekly hub: the data as known each Wednesday, what happened, and the hub's ensemble.
/// </summary>
internal sealed record HubSeason(string Name, string Folder, string EnsembleFile, DateOnly First, DateOnly Last)
{
    public static HubSeason[] All { get; } =
    [
        new("Flu 2023-24", "flusight", "FluSight-ensemble", new(2023, 10, 11), new(2024, 5, 1)),
        new("Flu 2024-25", "flusight", "FluSight-ensemble", new(2024, 11, 20), new(2025, 5, 28)),
        new("COVID-19 2024-25", "covidhub", "CovidHub-ensemble", new(2024, 11, 27), new(2025, 5, 28)),
    ];

    public string Disease => Folder == "flusight" ? "flu" : "covid";

    /// <summary>The share of emergency visits for the same disease.</summary>
    public CaseTable Signal => UselessSignals.Visits(Disease);

    public Truth Truth => field ??= new Truth(SharedTables.Read($"{Folder}/truth.csv").Feeds);

    public ScoredForecast[] Ensemble => field ??= Team(EnsembleFile);

    /// <summary>The scores of what a team sent to the hub in this season.</summary>
    public ScoredForecast[] Team(string name) =>
        ScoredForecast.All(
            ForecastTable
                .Read(Paths.Shared($"data/{Folder}/{name}.csv.gz"))
                .Where(forecast => forecast.Unit.ReferenceDate >= First && forecast.Unit.ReferenceDate <= Last),
            Truth
        );

    /// <summary>A model's scores on the units that the ensemble has.</summary>
    public ScoredForecast[] Score(ReadyModel model, CaseTable? signal = null)
    {
        CaseTable vintages = SharedTables.Read($"{Folder}/vintages.csv") with
        {
            Signals = signal is null ? [] : [new SignalTable("signal", signal)],
        };
        HashSet<Unit> units = [.. Ensemble.Select(forecast => forecast.Unit)];
        DateOnly[] origins = [.. units.Select(unit => unit.ReferenceDate).Distinct().Order()];
        var test = new Backtest(vintages, origins, Horizon.Choose(null, null, vintages));
        IEnumerable<QuantileForecast> forecasts = test.Run(model, RunLog.Silent).Forecasts;
        return ScoredForecast.All(forecasts.Where(forecast => units.Contains(forecast.Unit)), Truth);
    }

    /// <summary>The day on which a location's highest week of this season ended.</summary>
    public DateOnly PeakOf(string location) =>
        Ensemble.Where(forecast => forecast.Unit.Location == location).MaxBy(forecast => forecast.Truth)!.Unit.EndDate;
}
