using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Sets each of a team's forecasts beside its outcome, and accounts for those that have none.</summary>
internal sealed class TeamScorer(HubTargets hub, Outcomes outcomes, string[] seriesTargets, Remarks remarks)
{
    private const string AllModels = "All models";

    private readonly SeasonPeaks peaks = new(hub, outcomes, seriesTargets);

    public ScoredModel Score(Team team) =>
        new(
            team.Name,
            [
                .. team
                    .Forecasts.Where(one =>
                        outcomes.Locations.Count == 0 || outcomes.Locations.Contains(one.Unit.Location)
                    )
                    .Select(one => one.IsPmf ? OfPmf(team.Name, one) : OfQuantiles(one))
                    .OfType<ScoredForecast>(),
            ],
            []
        );

    private ScoredForecast? OfQuantiles(TeamForecast forecast)
    {
        Unit unit = forecast.Unit;
        double truth = outcomes.Number(unit);
        if (double.IsNaN(truth))
        {
            truth = peaks.Of(unit).Height;
        }

        return double.IsNaN(truth)
            ? Unknown(forecast)
            : new ScoredForecast(unit, forecast.Values, truth, forecast.Levels);
    }

    private ScoredForecast? OfPmf(string model, TeamForecast forecast)
    {
        Unit unit = forecast.Unit;
        if ((outcomes.Category(unit) ?? peaks.Of(unit).Week) is not string observed)
        {
            return Unknown(forecast);
        }

        (string[] order, bool isOrdered) = OrderOf(forecast, observed);

        if (forecast.Categories.Append(observed).Except(order).Any())
        {
            remarks.Count(model, unit, "left out for a category, forecast or observed, that the hub does not list");
            return null;
        }

        var probabilities = new double[order.Length];
        foreach ((int index, string category) in forecast.Categories.Index())
        {
            probabilities[Array.IndexOf(order, category)] = forecast.Values[index];
        }

        return ScoredForecast.OfPmf(unit, probabilities, Array.IndexOf(order, observed), isOrdered);
    }

    /// <summary>
    /// Dates have their own order, and other categories the hub's, if it lists them and calls them ordered.
    /// </summary>
    private (string[] Categories, bool IsOrdered) OrderOf(TeamForecast forecast, string observed)
    {
        string[] listed = [.. hub.Categories(forecast.Unit)];
        IEnumerable<string> inOutcomes = outcomes.Tables.SelectMany(table => table.Categories(forecast.Unit.Target));
        string[] all = listed.Length > 0 ? listed : [.. inOutcomes.Union(forecast.Categories.Append(observed))];
        if (all.All(category => Formats.ParseIso(category) is not null))
        {
            return ([.. all.Order(StringComparer.Ordinal)], true);
        }

        return (all, listed.Length > 0 && !hub.IsUnordered(forecast.Unit));
    }

    private ScoredForecast? Unknown(TeamForecast forecast)
    {
        string reason = forecast switch
        {
            _ when SeasonPeaks.IsPeak(forecast.Unit) =>
                "a peak needs every week that the hub lists, and its week no tie",
            { IsPmf: true } => "the true category is in no oracle output",
            _ => "the truth has no value for that location and date",
        };
        remarks.Count(AllModels, forecast.Unit, $"of {forecast.Unit.Target} not scored: {reason}");
        return null;
    }
}
