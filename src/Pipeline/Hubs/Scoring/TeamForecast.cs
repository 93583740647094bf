using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One forecast as a team gave it: quantiles at any levels, or a pmf.</summary>
/// <param name="Unit">What it is about.</param>
/// <param name="Levels">Ascending; empty for a pmf.</param>
/// <param name="Categories">Empty for quantiles.</param>
/// <param name="Values">One for each level or category.</param>
internal sealed record TeamForecast(Unit Unit, double[] Levels, string[] Categories, double[] Values)
{
    public bool IsPmf => Categories.Length > 0;

    public bool HasUsualLevels => Levels.SequenceEqual(Quantiles.Levels);

    public bool SaysTheSameAs(TeamForecast other) =>
        Levels.SequenceEqual(other.Levels)
        && Categories.SequenceEqual(other.Categories)
        && Values.SequenceEqual(other.Values);
}
