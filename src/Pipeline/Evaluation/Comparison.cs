using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>What a comparison covers.</summary>
/// <param name="Origins">The reference dates.</param>
/// <param name="Horizon">How far ahead.</param>
/// <param name="Baseline">The model that ratios are taken to.</param>
/// <param name="Caveats">What a reader must know before believing the scores.</param>
internal sealed record ComparisonPlan(
    IReadOnlyList<DateOnly> Origins,
    Horizon Horizon,
    string Baseline,
    IReadOnlyList<string> Caveats
)
{
    public ValueLabel Label { get; init; } = ValueLabel.Cases;

    /// <summary>The name of the file of counts, for messages.</summary>
    public required string Source { get; init; }

    /// <summary>How many locations are to be forecast at each origin.</summary>
    public required int Locations { get; init; }
}

/// <summary>
/// Several models' forecasts from the same origins, scored against what happened in <paramref name="Outcomes"/>.
/// </summary>
internal sealed record Comparison(
    ComparisonPlan Plan,
    IReadOnlyList<ModelForecasts> Models,
    IReadOnlyList<CaseFeed> Outcomes,
    Omissions Omissions
)
{
    public Truth Truth { get; } = new(Outcomes);

    public ScoreTable Scores { get; } = new(OnSharedUnits(Models), new Truth(Outcomes), Plan.Baseline);

    /// <summary>Each model's scores on new cases, over everything.</summary>
    public ScoreRow[] Overall => [.. Scores.Overall(Plan.Horizon.Target)];

    /// <summary>Joins all the pieces, and takes from every model what any of them could not forecast.</summary>
    public static Comparison Assemble(
        ComparisonPlan plan,
        IEnumerable<FinishedPiece> pieces,
        IReadOnlyList<CaseFeed> outcomes,
        RunLog log
    )
    {
        FinishedPiece[] ordered = [.. pieces.OrderBy(piece => piece.Label.Order)];
        var omissions = new Omissions(plan, ordered.SelectMany(piece => piece.Result.Gaps));
        if (omissions.LeavesNothing)
        {
            Gap first = omissions.Origins[0];
            throw new InputException(
                $"{plan.Source}: no origin can be forecast. {first.Location}, origin {first.Origin.Iso()}: "
                    + $"{first.Reason} Check --origins against the dates of the file."
            );
        }

        foreach (string warning in omissions.Warnings())
        {
            log.Warn(warning);
        }

        ModelForecasts[] models = [.. ordered.GroupBy(piece => piece.Label.Model).Select(Gather)];
        return new Comparison(plan, models, outcomes, omissions);

        ModelForecasts Gather(IGrouping<string, FinishedPiece> model) =>
            new(model.Key, [.. model.GroupBy(piece => piece.Label.Seed).Select(Kept)]);

        QuantileForecast[] Kept(IEnumerable<FinishedPiece> seed) =>
            [.. seed.SelectMany(piece => piece.Result.Forecasts).Where(omissions.Keeps)];
    }

    /// <summary>
    /// Someone else's table may lack units that ours have. A unit is scored if every model with its target has it.
    /// </summary>
    private static ModelForecasts[] OnSharedUnits(IReadOnlyList<ModelForecasts> models)
    {
        Dictionary<Unit, int> modelsOfUnit = models
            .SelectMany(model => model.Forecasts)
            .CountBy(forecast => forecast.Unit)
            .ToDictionary();
        Dictionary<string, int> modelsOfTarget = models
            .SelectMany(model => model.Forecasts.Select(forecast => forecast.Unit.Target).Distinct())
            .CountBy(target => target)
            .ToDictionary();
        return [.. models.Select(model => new ModelForecasts(model.Name, [.. model.Seeds.Select(Shared)]))];

        QuantileForecast[] Shared(IEnumerable<QuantileForecast> seed) =>
            [.. seed.Where(forecast => modelsOfUnit[forecast.Unit] == modelsOfTarget[forecast.Unit.Target])];
    }
}
