namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The highest week of a season.</summary>
internal sealed record SeasonPeak
{
    /// <summary>Paths run this far, so a season must end within it.</summary>
    private const int LongestLookAheadDays = 364;

    /// <summary>The target whose peak it is.</summary>
    public required string Of { get; init; }

    /// <summary>The last day of the season's first week. By default, from the weeks that the hub lists.</summary>
    public DateOnly? FirstWeek { get; init; }

    /// <summary>The last day of the season's last week.</summary>
    public DateOnly? LastWeek { get; init; }

    /// <summary>
    /// The weeks of the season that a round is in or comes before; none if it is over or too far ahead. A hub may list
    /// several seasons, with gaps between them.
    /// </summary>
    public DateOnly[] Weeks(IEnumerable<DateOnly> listed, DateOnly round)
    {
        List<DateOnly> season = [];
        foreach (DateOnly week in Stated() ?? [.. listed.Distinct().Order()])
        {
            if (season.Count > 0 && week.DaysAfter(season[^1]) != Period.DaysInWeek)
            {
                if (season[^1] >= round)
                {
                    break;
                }

                season.Clear();
            }

            season.Add(week);
        }

        bool isInReach = season.Count > 0 && season[^1].DaysAfter(round) is >= 0 and <= LongestLookAheadDays;
        return isInReach ? [.. season] : [];
    }

    /// <summary>
    /// How many paths peak in each week. Tied weeks share a path, and an unknown week is never a peak.
    /// </summary>
    public static double[] Tally(double[][] paths)
    {
        var tally = new double[paths[0].Length];
        foreach (double[] path in paths)
        {
            double height = Height(path);
            int[] highest = [.. Enumerable.Range(0, path.Length).Where(week => path[week] == height)];
            Array.ForEach(highest, week => tally[week] += 1.0 / highest.Length);
        }

        return tally;
    }

    public static double Height(double[] path) => path.Where(double.IsFinite).DefaultIfEmpty().Max();

    private DateOnly[]? Stated() =>
        FirstWeek is DateOnly first && LastWeek is DateOnly last
            ? Period.WeekEndingOn(first).Ends(first, Math.Max(0, (last.DaysAfter(first) / Period.DaysInWeek) + 1))
            : null;
}
