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

    /// <summary>
    /// The last day on which a round's data may have been published: its deadline, but no later than its own date. Only
    /// a deadline within the next week stands, and only if all that is asked for lies beyond it.
    /// </summary>
    /// <param name="round">A round with an origin.</param>
    /// <param name="firstAsked">The end of the earliest period that a target asks for.</param>
    public static DateOnly Cutoff(this HubRound round, DateOnly firstAsked)
    {
        DateOnly origin = round.Origin()!.Value;
        DateOnly due = round.Window?.End ?? origin;
        return due <= origin || (due.DaysAfter(origin) < Period.DaysInWeek && due < firstAsked) ? due : origin;
    }
}
