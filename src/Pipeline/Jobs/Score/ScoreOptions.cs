using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>score</c> job.</summary>
public sealed record ScoreOptions
{
    /// <summary>
    /// The model, or the path of its forecasts, that ratios are taken to. By default the last, or a hub's baseline.
    /// </summary>
    public string? RelativeTo { get; init; }

    /// <summary>The first reference date to score.</summary>
    public DateOnly? FirstOrigin { get; init; }

    /// <summary>The last reference date to score.</summary>
    public DateOnly? LastOrigin { get; init; }

    /// <summary>What to take from the table of what happened.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>The lowest horizon to score, as each team labels it. Targets without horizons are kept.</summary>
    public int? FirstHorizon { get; init; }

    /// <summary>The highest horizon to score.</summary>
    public int? LastHorizon { get; init; }

    /// <summary>The targets to score; all if empty.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    internal bool Includes(DateOnly origin) => !(origin < FirstOrigin || origin > LastOrigin);

    internal bool Includes(Unit unit) =>
        Includes(unit.ReferenceDate)
        && (Targets.Count == 0 || Targets.Contains(unit.Target))
        && (unit.Horizon == ScoreUnits.NoHorizon || !(unit.Horizon < FirstHorizon || unit.Horizon > LastHorizon));
}
