using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>The unit of a backtest's work: one model and seed, prepared once for one period's origins.</summary>
internal sealed record Piece(IModel Model, int Seed, DateOnly[] Origins)
{
    public string Name => $"{Model.Name}-seed{Seed}-{Origins[0].Iso()}";
}

/// <summary>The forecasts that a piece made, and those that it could not.</summary>
internal sealed record PieceResult(QuantileForecast[] Forecasts, Gap[] Gaps);

/// <summary>Forecasts from past dates, each made with what was known then.</summary>
/// <param name="Data">The series to forecast.</param>
/// <param name="Origins">The reference dates, ascending.</param>
/// <param name="Horizon">How far ahead.</param>
internal sealed record Backtest(CaseTable Data, IReadOnlyList<DateOnly> Origins, Horizon Horizon)
{
    /// <summary>Origins between trainings.</summary>
    public int RetrainEvery { get; init; } = 1;

    /// <summary>What to train on; each is cut at the date of training.</summary>
    public IReadOnlyList<CaseTable> TrainingData { get; init; } = [Data];

    public int FirstSeed { get; init; } = 1;

    public int Seeds { get; init; } = 1;

    public Populations Populations { get; init; } = Populations.None;

    public IEnumerable<Piece> Pieces(IModel model) =>
        Enumerable
            .Range(FirstSeed, model.Learns ? Seeds : 1)
            .SelectMany(seed => Origins.Chunk(RetrainEvery).Select(period => new Piece(model, seed, period)));

    /// <summary>A sentence if a ready-made model has seen data from the first origin or later.</summary>
    public string? LookAhead(IModel model) =>
        (model as ReadyModel)?.For(Origins[0], Data.Period.Kind).TrainedUntil is DateOnly until && until >= Origins[0]
            ? $"{model.Name} was trained on data up to {until.Iso()}, "
                + $"so it has seen the future of the origin {Origins[0].Iso()}"
            : null;

    /// <summary>What a comparison on this backtest covers.</summary>
    public ComparisonPlan Plan(string baseline, IReadOnlyList<string> caveats) =>
        new(Origins, Horizon, baseline, caveats) { Source = Data.Source, Locations = Data.Feeds.Count };

    /// <summary>The model is prepared at the first origin of the period at which that is possible.</summary>
    public PieceResult Run(Piece piece)
    {
        ReadyModel? model = null;
        List<QuantileForecast> forecasts = [];
        List<Gap> gaps = [];
        foreach (DateOnly origin in piece.Origins)
        {
            CaseFeed[] current = CurrentFeeds(origin, gaps);
            if (current.Length == 0)
            {
                continue;
            }

            try
            {
                model ??= piece.Model.PrepareOn(TrainingData, origin, piece.Seed);
            }
            catch (InputException error)
            {
                string reason = $"{piece.Model.Name} cannot be trained on {error.Message}";
                gaps.AddRange(current.Select(feed => new Gap(origin, feed.Location, reason)));
                continue;
            }

            Outlook outlook = Route.Forecast(model, Data with { Feeds = current }, origin, Horizon, Populations);
            forecasts.AddRange(outlook.Forecasts);
            gaps.AddRange(
                outlook
                    .Places.Where(place => place.Failure is not null)
                    .Select(place => new Gap(
                        origin,
                        place.Location,
                        $"{piece.Model.Name} made no forecast: {place.Failure}"
                    ))
            );
        }

        return new PieceResult([.. forecasts], [.. gaps]);
    }

    /// <summary>The feeds that can be forecast at an origin. The others are added to the gaps.</summary>
    private CaseFeed[] CurrentFeeds(DateOnly origin, List<Gap> gaps)
    {
        List<CaseFeed> current = [];
        foreach (CaseFeed feed in Data.Feeds)
        {
            if (Obstacle(History.KnownOn(feed, origin), origin) is string reason)
            {
                gaps.Add(new Gap(origin, feed.Location, reason));
            }
            else
            {
                current.Add(feed);
            }
        }

        return [.. current];
    }

    /// <summary>
    /// A feed is stale when forecasts cannot reach the default horizon from it, which allows weeks to be two late.
    /// The horizon that was asked for plays no part, so that runs of different horizons score the same origins.
    /// </summary>
    private string? Obstacle(History history, DateOnly origin)
    {
        if (history.Length == 0)
        {
            return "there are no data yet.";
        }

        string? stale = Horizon.Usual.IsReachedFrom(history.LastDay, origin)
            ? null
            : $"stale: its data end on {history.LastDay.Iso()}.";
        return history.Shortfall(Window.FewestDays) ?? stale;
    }
}
