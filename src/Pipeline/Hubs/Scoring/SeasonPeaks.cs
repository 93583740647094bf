using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>
/// A season's peak, worked out from its series. The season is the dates that the hub lists for the peak week.
/// </summary>
internal sealed class SeasonPeaks(HubTargets hub, Outcomes outcomes, string[] seriesTargets)
{
    private readonly Dictionary<Unit, (double Height, string? Week)> known = [];

    public static bool IsPeak(Unit unit) => !unit.IsDated() && NameMatch.Words(unit.Target).Contains("peak");

    /// <summary>NaN and null until every week of the season is known. A tied peak has a height but no week.</summary>
    public (double Height, string? Week) Of(Unit unit)
    {
        if (!IsPeak(unit))
        {
            return (double.NaN, null);
        }

        if (!known.TryGetValue(unit, out (double, string?) peak))
        {
            peak = Find(unit);
            known[unit] = peak;
        }

        return peak;
    }

    private (double Height, string? Week) Find(Unit unit)
    {
        Dictionary<string, IReadOnlyList<string>> seasons = hub.DateTargets(unit)
            .Where(dated => IsPeak(unit with { Target = dated.Target }))
            .ToDictionary();
        string? season = seasons.ContainsKey(unit.Target) ? unit.Target : NameMatch.Best(unit.Target, seasons.Keys);
        if (season is null || NameMatch.Best(unit.Target, seriesTargets) is not string series)
        {
            return (double.NaN, null);
        }

        IReadOnlyList<string> weeks = seasons[season];
        double[] values =
        [
            .. weeks.Select(week =>
                outcomes.Number(unit with { Target = series, EndDate = Formats.ParseIso(week)!.Value })
            ),
        ];
        if (values.Contains(double.NaN))
        {
            return (double.NaN, null);
        }

        double height = values.Max();
        bool isTied = values.Count(value => value == height) > 1;
        return (height, isTied ? null : weeks[Array.IndexOf(values, height)]);
    }
}
