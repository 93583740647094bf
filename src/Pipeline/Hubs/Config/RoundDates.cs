namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The dates that place a round in time.</summary>
internal static class RoundDates
{
    /// <summary>The hubverse's names for the date that horizons are counted from.</summary>
    public static IReadOnlyList<string> OriginColumns { get; } = ["reference_date", "origin_date", "forecast_date"];

    /// <summary>Its id, or for a round with a name its only origin date, or else its deadline.</summary>
    public static DateOnly? Origin(this HubRound round)
    {
        string[] listed =
        [
            .. round.Tasks.SelectMany(task => OriginColumns.SelectMany(column => task.Values(column).All)).Distinct(),
        ];
        DateOnly? only = listed.Length == 1 ? Formats.ParseIso(listed[0]) : null;
        return round.Date ?? only ?? round.Window?.End;
    }

    public static DateOnly Due(this HubRound round) => round.Window?.End ?? round.Origin()!.Value;
}
