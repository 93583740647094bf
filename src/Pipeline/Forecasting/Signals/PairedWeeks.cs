namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// A panel's counts and its signals, as known on its reference date, on one grid of weeks. Days are summed into weeks,
/// and months stand in for weeks.
/// </summary>
internal sealed class PairedWeeks
{
    private readonly Panel panel;
    private readonly DateOnly anchor;

    public PairedWeeks(Panel panel)
    {
        this.panel = panel;
        anchor = LogHistory.LastDayOf(panel.Logs);
        LogHistory[] places = Array.ConvertAll(panel.Logs, place =>
            OnGrid(place, place.Counts.ToArray(), later: 0) with
            {
                RevisionError = place.RevisionError,
            }
        );
        Counts = panel.Total < 0 ? TotalLocation.Appended(places) : places;
        Total = Counts.Length > places.Length ? places.Length : panel.Total;
    }

    /// <summary>The panel's places, and then their total if none of them is.</summary>
    public LogHistory[] Counts { get; }

    /// <summary>−1 for fewer than three places.</summary>
    public int Total { get; }

    /// <summary>
    /// A signal's nowcast for each place. A signal of one series that names no place is taken for the whole.
    /// </summary>
    public LogHistory?[] Of(SignalTable signal)
    {
        IReadOnlyList<History> known = Nowcast
            .Of(Panel.KnownOn(signal.Table.AllFeeds, panel.ReferenceDate).AsCounts())
            .Corrected.Histories;
        int[] feeds = signal.FeedsOf(panel.Histories.Select(history => history.Location));
        var paired = new LogHistory?[Counts.Length];
        foreach ((int place, int feed) in feeds.Index().Where(pair => pair.Item >= 0))
        {
            paired[place] = Beside(panel.Logs[place], known[feed]);
        }

        if (known is [History only] && feeds.All(feed => feed < 0))
        {
            paired[Math.Max(0, Total)] = Beside(
                panel.Logs.MaxBy(place => (place.Length > 0, place.LastDay, place.Length)),
                only
            );
        }

        return paired;
    }

    /// <summary>
    /// The signal in a place's own periods, up to the one after its last: the mean of the values centred in each.
    /// </summary>
    private LogHistory? Beside(LogHistory counts, History signal)
    {
        if (counts.Length == 0 || signal.Length == 0)
        {
            return null;
        }

        double[] values = AboveZero(signal.Series.SpreadAfterOpening());
        var sums = new Evidence[counts.Length + 1];
        for (int index = 0; index < values.Length; index++)
        {
            DateOnly middle = signal.Series.DateAt(index).AddDays(-(signal.Period.UsualDays / 2));
            int slot = counts.Length - 1 + counts.Period.Between(counts.LastDay, middle);
            if (slot >= 0 && slot < sums.Length && values[index] >= 0)
            {
                sums[slot] += new Evidence(values[index], 1);
            }
        }

        int whole = Math.Max(1, counts.Period.UsualDays / signal.Period.UsualDays);

        // A month may lack a few of its days.
        int enough = whole - (whole / 10);
        double[] totals = Array.ConvertAll(sums, sum =>
            sum.Bottom >= enough ? whole * sum.Top / sum.Bottom : double.NaN
        );
        return OnGrid(counts, totals, later: 1) with { RevisionError = (float)signal.RevisionError };
    }

    /// <summary>A few negative values are corrections. Many are a scale such as Celsius, which is moved up.</summary>
    private static double[] AboveZero(double[] values)
    {
        const double ShareOfCorrections = 0.03;
        double[] known = Array.FindAll(values, double.IsFinite);
        if (known.Count(value => value < 0) <= Math.Max(2, ShareOfCorrections * known.Length))
        {
            return values;
        }

        // A whole range's room below the lowest value keeps the log nearly straight.
        double shift = known.Max() - (2 * known.Min());
        return Array.ConvertAll(values, value => value + shift);
    }

    /// <summary>Values that end so many periods after a place's last.</summary>
    private LogHistory OnGrid(LogHistory place, double[] values, int later)
    {
        int back = place.Length == 0 ? 0 : place.Period.Between(place.LastDay, anchor);
        return LogHistory.OfWeeks(Period.Week.Shift(anchor, later - back), values);
    }
}
