namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A way to forecast, before it has seen data. Commands treat every model alike through this.</summary>
internal interface IModel
{
    string Name { get; }

    /// <summary>Whether <see cref="Prepare"/> trains, so that its result depends on the data and the seed.</summary>
    bool Learns { get; }

    ReadyModel Prepare(IReadOnlyList<Panel> training, int seed);
}

/// <summary>A model whose training gives a network that can be saved.</summary>
internal interface ITrainable : IModel
{
    bool IModel.Learns => true;

    ReadyModel IModel.Prepare(IReadOnlyList<Panel> training, int seed) =>
        ReadyModel.Of(Name, Train(training, seed).Network);

    TrainingRun Train(IReadOnlyList<Panel> panels, int seed);
}

/// <summary>A model that needs no more training.</summary>
/// <param name="Name">Its name in tables.</param>
/// <param name="For">The forecaster that serves a reference date, for locations that report in a period.</param>
internal sealed record ReadyModel(string Name, Func<DateOnly, PeriodKind, IForecaster> For) : IModel
{
    public ReadyModel(string name, IForecaster forecaster)
        : this(name, (_, _) => forecaster) { }

    public bool Learns => false;

    /// <summary>The baselines do not: they take the counts as they are reported.</summary>
    public bool StartsFromNowcast { get; init; } = true;

    /// <summary>
    /// What carries its weeks on to the season's end, from a reference date. By default, the hybrid's way.
    /// </summary>
    public Func<DateOnly, IForecaster> Beyond { get; init; } = BuiltInModels.SeasonBefore;

    public static ReadyModel Of(string name, Network network) =>
        new(name, network)
        {
            StartsFromNowcast = network.RecipeName != ModelCatalogue.Counts,
            Beyond = date =>
                network switch
                {
                    SeasonForecaster => network,
                    { RecipeName: ModelCatalogue.Counts } => PeriodProjection.Seasonal,
                    _ => BuiltInModels.SeasonBefore(date).As(network.RecipeName),
                },
        };

    public ReadyModel Prepare(IReadOnlyList<Panel> training, int seed) => this;
}

internal static class ModelExtensions
{
    /// <summary>What a table held on a date, as a network learns from it.</summary>
    public static Panel ToTrainOn(this CaseTable table, DateOnly referenceDate) =>
        Panel.KnownOn(table.Feeds, referenceDate).AsCounts();

    /// <summary>Prepares a model on what a file held on a date, and names the file if that fails.</summary>
    public static ReadyModel PrepareOn(
        this IModel model,
        IReadOnlyList<CaseTable> data,
        DateOnly referenceDate,
        int seed
    )
    {
        Panel[] training = model.Learns ? [.. data.Select(table => table.ToTrainOn(referenceDate))] : [];
        return data[0].Blame(() => model.Prepare(training, seed));
    }
}
