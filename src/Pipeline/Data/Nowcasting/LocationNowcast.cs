namespace FudanCcdc.Pipeline.Data;

/// <summary>A location's history before and after its newest counts are corrected, and those corrections.</summary>
internal sealed record LocationNowcast(History Reported, History Corrected, IReadOnlyList<NowcastPeriod> Periods)
{
    /// <summary>What was wrong with its newest release, and what is used instead; null if it is sound.</summary>
    public string? Damage { get; init; }

    /// <summary>Whether the user has said how late reports are, if only that they are not.</summary>
    public bool IsDelayGiven { get; init; }

    /// <summary>Whether the user's calendar explains a low last count.</summary>
    public bool EndsOnHoliday { get; init; }

    /// <summary>How many last periods are zeros that follow regular cases at once, as when a feed has stopped.</summary>
    public int SilentPeriods => IsDelayGiven ? 0 : FadingTail.SuddenZeros(Reported.Series);

    /// <summary>Whether vintages or a given delay say how complete its newest counts are.</summary>
    public bool HasLateReports => IsDelayGiven || Periods.Any(period => period.ShareIn < 1);

    /// <summary>How many last days dwindle as if their reports were still to come, where nothing says how late those are.</summary>
    public int FadingDays => HasLateReports || EndsOnHoliday ? 0 : FadingTail.Days(Reported.Series);

    /// <summary>The flag of those days; null if there are none.</summary>
    public string? Fading =>
        FadingDays is > 0 and int days
            ? $"incomplete: the last {days.Of("day")} fall away as if their cases were not all reported yet. "
                + "Give --report-delay-mean, with 0 if they are complete, or --drop-last"
            : null;

    /// <summary>Why its newest reports are not taken at their word.</summary>
    public IEnumerable<string> Doubts => Flags.Prepend(Damage).Append(Fading).OfType<string>();

    public IEnumerable<string> Flags =>
        Periods
            .Where(period => period.IsDoubted)
            .TakeLast(1)
            .Select(period =>
                $"incomplete: {Corrected.Scale.Output(period.Reported).Short()} on {period.Date.Iso()} is far below the counts before it, "
                + $"so it is taken to be about {Corrected.Scale.Output(Math.Round(period.Estimate)).Short()}"
            );

    /// <summary>Quantiles of a past period's final count; null if it is unknown. Its parts err together.</summary>
    public double[]? CountsOf(Period period, DateOnly end, double[] levels)
    {
        CaseSeries series = Corrected.Series;
        bool isSettled = Periods.Count == 0;
        double[] quantiles = isSettled
            ? [.. Enumerable.Repeat(CountAt(levels[0]), levels.Length)]
            : Array.ConvertAll(levels, CountAt);
        return double.IsNaN(quantiles[0]) ? null : quantiles;

        double CountAt(double level)
        {
            double[] counts = series.Counts.ToArray();
            foreach (NowcastPeriod unsettled in Periods)
            {
                counts[series.IndexOf(unsettled.Date)] = unsettled.Quantile(level);
            }

            return Math.Max(0, new PeriodTotals(series with { Counts = counts }).In(period, end));
        }
    }
}
