using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>A model's forecasts: one list for each seed, all of the same units in the same order.</summary>
internal sealed record ModelForecasts(string Name, IReadOnlyList<IReadOnlyList<QuantileForecast>> Seeds)
{
    /// <summary>The seeds' quantiles, averaged.</summary>
    public IReadOnlyList<QuantileForecast> Forecasts { get; } =
        Seeds.Count == 1 ? Seeds[0] : [.. Seeds[0].Select((_, unit) => Average([.. Seeds.Select(seed => seed[unit])]))];

    /// <summary>The forecasts of a model that has no seeds.</summary>
    public static ModelForecasts Of(string name, IEnumerable<QuantileForecast> forecasts) =>
        new(name, [forecasts.ToArray()]);

    /// <summary>Counts keep their two decimals, which would be too few for a rate or a share.</summary>
    private static QuantileForecast Average(QuantileForecast[] seeds)
    {
        int decimals = seeds.SelectMany(seed => seed.Values).All(value => value == Math.Round(value, 2)) ? 2 : 10;
        double[] values =
        [
            .. Quantiles.Levels.Select((_, level) => Math.Round(seeds.Average(seed => seed.Values[level]), decimals)),
        ];
        return seeds[0] with { Values = values };
    }
}
