namespace FudanCcdc.Pipeline.Data;

/// <summary>Finds what cannot be right in the newest release, and goes back to what is sound.</summary>
internal static class DamagedReleases
{
    /// <summary>
    /// No revision changes settled values this many times over. If the next release keeps them, they stand.
    /// </summary>
    private const double MostRestatement = 3;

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
        if (history.Vintages.Length == 0)
        {
            return (history, null);
        }

        var releases = new Releases(history);
        if (releases.Days is not [.., DateOnly before, DateOnly newest])
        {
            return (history, null);
        }

        double change = releases.Restatement(newest);
        double limit = Math.Log(MostRestatement);
        bool undoesDamage = Math.Abs(change + releases.Restatement(before)) < limit;
        if (Math.Abs(change) < limit || undoesDamage)
        {
            return (history, null);
        }

        string times = $"{Math.Round(Math.Exp(Math.Abs(change))).Short()} times {(change > 0 ? "larger" : "smaller")}";
        return (
            history.WithoutRelease(newest),
            $"damaged: the release of {newest.Iso()} makes settled values about {times}, "
                + $"so that of {before.Iso()} is used"
        );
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
        List<DateOnly> mended = [];
        for (
            int index = Math.Max(0, counts.Length - TotalLocation.PeriodsCompared);
            index < counts.Length && !total.Period.IsDay;
            index++
        )
        {
            DateOnly date = total.Series.DateAt(index);
            double sum = parts.Select(part => part.On(date)).Where(double.IsFinite).Sum();
            if (sum >= FewestCases && counts[index] < LeastShareOfParts * sum)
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
    }
}
