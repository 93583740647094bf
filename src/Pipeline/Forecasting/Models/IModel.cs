namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A way to forecast, before it has seen data. Commands treat every model alike through this.</summary>
internal interface IModel
{
    string Name { get; }

    /// <summary>Whether <see cref="Prepare"/> trains, so that its result depends on the data and the seed.</summary>
    bool Learns { get; }

    /// <summary>Whether it allows for the days off that a user lists.</summary>
    bool ReadsCalendar => false;

    ReadyModel Prepare(IReadOnlyList<Panel> training, int seed);
}

/// <summary>A model that needs no more training.</summary>
/// <param name="Name">Its name in tables.</param>
/// <param name="For">The forecaster that serves a reference date, for locations that report in a period.</param>
internal sealed record ReadyModel(string Name, Func<DateOnly, PeriodKind, IForecaster> For) : IModel
{
    public ReadyModel(string name, IForecaster forecaster)
        : this(name, (_, _) => forecaster) { }

    public bool Learns => false;

    public bool ReadsCalendar { get; init; }

    /// <summary>The baselines do not: they take the counts as they are reported.</summary>
    public bool StartsFromNowcast { get; init; } = true;

    public ReadyModel Prepare(IReadOnlyList<Panel> training, int seed) => this;
}

internal static class ModelExtensions
{
    /// <summary>What a table held on a date, as a network learns from it.</summary>
    public static Panel ToTrainOn(this CaseTable table, DateOnly referenceDate) =>
        Panel.KnownOn(table.Feeds, referenceDate).AsCounts().With(Surroundings.Of(table, table.Feeds, referenceDate));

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
