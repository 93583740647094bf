using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>
/// What a model would have forecast of late for one location, from what was known then, against what is known
/// now. It holds sums, so that locations add up.
/// </summary>
/// <param name="Forecasts">The forecasts scored, over all origins and horizons.</param>
/// <param name="Inside50">Those whose 50 % interval held the outcome.</param>
/// <param name="Inside95">Those whose 95 % interval did.</param>
/// <param name="Score">The sum of their log WIS.</param>
/// <param name="FlatScore">The same for <c>flat</c>.</param>
/// <param name="Ends">The last day of each period whose forecast from a week or a month before is shown.</param>
/// <param name="Fans">The five levels of those forecasts.</param>
/// <param name="Outcomes">What happened in those periods.</param>
internal sealed record TrackRecord(
    int Forecasts,
    int Inside50,
    int Inside95,
    double Score,
    double FlatScore,
    DateOnly[] Ends,
    double[][] Fans,
    double[] Outcomes
)
{
    /// <summary>Replays a model from each of the last weeks. A location with nothing to score has no record.</summary>
    /// <param name="model">If it trains, it does so once, at the first of those weeks.</param>
    /// <param name="test">The locations, the weeks and the horizon.</param>
    /// <param name="known">What happened, as known on the reference date.</param>
    public static Dictionary<string, TrackRecord> Replay(IModel model, Backtest test, Truth known)
    {
        ILookup<string, ScoredForecast> ours = Scored(model).ToLookup(forecast => forecast.Unit.Location);
        Dictionary<Unit, ScoredForecast> flat = Scored(ModelCatalogue.Flat).ToDictionary(forecast => forecast.Unit);
        return ours.ToDictionary(
            location => location.Key,
            location => Of([.. location.Where(forecast => flat.ContainsKey(forecast.Unit))])
        );

        IEnumerable<ScoredForecast> Scored(IModel one) =>
            ScoredForecast
                .All(test.Run(new Piece(one, test.FirstSeed, [.. test.Origins])).Forecasts, known)
                .Where(forecast => forecast.Unit.Target == test.Horizon.Target);

        TrackRecord Of(ScoredForecast[] scored)
        {
            int weekAhead = test.Horizon.Period.IsDay ? Math.Min(Period.DaysInWeek, test.Horizon.Count) : 1;
            ScoredForecast[] shown = Array.FindAll(scored, forecast => forecast.Unit.Horizon == weekAhead);
            return new TrackRecord(
                scored.Length,
                scored.Count(forecast => forecast.Covers(Quantiles.Low50)),
                scored.Count(forecast => forecast.Covers(Quantiles.Low95)),
                scored.Sum(forecast => forecast.LogScore.Total),
                scored.Sum(forecast => flat[forecast.Unit].LogScore.Total),
                Array.ConvertAll(shown, forecast => forecast.Unit.EndDate),
                Array.ConvertAll(shown, forecast => Quantiles.Five(forecast.Values)),
                Array.ConvertAll(shown, forecast => forecast.Truth)
            );
        }
    }
}
