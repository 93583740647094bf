namespace FudanCcdc.Pipeline.Data;

/// <summary>Finds what cannot be right in the newest release, and goes back to what is sound.</summary>
internal static class DamagedReleases
{
    /// <summary>
    /// Restated values stand once a release keeps them so many days later. They are then flagged for the second number.
    /// </summary>
    private const int DaysToStand = 7;
    private const int DaysFlagged = 35;

    /// <summary>A total is damaged under this share of its parts, if they have so many cases.</summary>
    private const double LeastShareOfParts = 0.7;
    private const double FewestCases = 20;

    /// <summary>Each location's sound history, and a flag if that is not the one published.</summary>
    public static (History History, string? Damage)[] SetAside(Panel panel)
    {
        (History History, string? Damage)[] places = Cores.Map(panel.Histories, WithoutRestatement);
        Panel sound = places.Any(place => place.Damage is not null)
            ? panel.With(Array.ConvertAll(places, place => place.History))
            : panel;
        if (sound.Total >= 0 && FromParts(sound) is (History total, string damage))
        {
            places[sound.Total] = (total, damage);
        }

        return places;
    }

    private static (History, string?) WithoutRestatement(History history)
    {
        Releases? releases = history.Vintages.Length == 0 ? null : new Releases(history);
        if (releases?.Days is not [_, .., DateOnly newest])
        {
            return (history, null);
        }

        // A release that undoes an upheaval is none itself.
        DateOnly? upset = null;
        foreach (
            DateOnly day in releases.Revising(Period.DaysInWeek).Where(day => newest.DaysAfter(day) <= 2 * DaysFlagged)
        )
        {
            bool hasStood =
                upset is DateOnly earlier
                && releases.Upheaval(earlier.AddDays(-1), day) != 0
                && day.DaysAfter(earlier) > DaysFlagged;
            DateOnly first = hasStood ? day : upset ?? day;
            upset = releases.Upheaval(first.AddDays(-1), day) == 0 ? null : first;
        }

        if (
            upset is not DateOnly since
            || newest.DaysAfter(since) > DaysFlagged
            || releases.Upheaval(since.AddDays(-1), newest) is not (not 0 and double change)
        )
        {
            return (history, null);
        }

        string what =
            $"the release of {since.Iso()} "
            + (change > 0 ? "raises earlier values" : "lowers or withdraws earlier values")
            + $", by a factor of about {Math.Round(Math.Exp(Math.Abs(change))).Short()}";
        return newest.DaysAfter(since) < DaysToStand
            ? (history.KnownBefore(since), $"damaged: {what}, so the one before is used")
            : (history, $"restated: {what}. Later ones keep them, so they are used");
    }

    private static (History, string)? FromParts(Panel panel)
    {
        History total = panel.Histories[panel.Total];
        CaseSeries[] parts =
        [
            .. panel
                .Histories.Where(history => history != total && history.Period == total.Period)
                .Select(history => history.Series),
        ];
        double[] counts = total.Series.Counts.ToArray();
        int lag = total.Period.InWeekOrMonth;
        List<DateOnly> mended = [];
        for (
            int index = Math.Max(lag, counts.Length - (lag * TotalLocation.PeriodsCompared));
            index < counts.Length;
            index++
        )
        {
            DateOnly date = total.Series.DateAt(index);
            double sum = parts.Select(part => part.On(date)).Where(double.IsFinite).Sum();

            // It may as well be a part that is wrong. The side that has broken with the past is the damaged one.
            bool partsFollowOn = !(Jump(sum, counts[index - lag]) > Jump(counts[index], counts[index - lag]));
            if (sum >= FewestCases && counts[index] < LeastShareOfParts * sum && partsFollowOn)
            {
                counts[index] = sum;
                mended.Add(date);
            }
        }

        return mended.Count == 0
            ? null
            : (
                total.Mended(counts),
                $"damaged: in {mended.Count.Of(total.Period.Name)} up to {mended[^1].Iso()} this total is far below "
                    + "its parts, so their sum is used"
            );

        static double Jump(double count, double before) =>
            Math.Abs(LogHistory.ToLog(Math.Max(0, count)) - LogHistory.ToLog(before));
    }
}
