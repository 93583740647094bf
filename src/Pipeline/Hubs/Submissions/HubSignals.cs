using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Finds a target's companion signals among the hub's other targets.</summary>
internal static class HubSignals
{
    private const int Most = 3;

    /// <summary>
    /// A rate follows its count to within this on the log scale, for all rounding and new populations.
    /// </summary>
    private const double LargestDepartureOfCopy = 0.02;
    private const int FewestPeriods = 4;

    /// <summary>
    /// Other series of the same disease, or of any where the target names none, as known when the round was due.
    /// </summary>
    public static SignalTable[] For(
        HubTarget target,
        CaseTable cases,
        Dictionary<string, string> stratum,
        HubRound round,
        HubObservations data
    )
    {
        IEnumerable<HubTarget> others = data.Targets.Where(other =>
            other.Name != target.Name
            && other is { HasSeries: true, IsCumulative: false, StepDays: not null, Horizons.Length: > 0 }
            && (IsMonthly(target) || !IsMonthly(other))
            && NameMatch.MayBeOneDisease(other.Description, target.Description)
        );
        return
        [
            .. others
                .DistinctBy(other => other.Name)
                .OrderByDescending(other => NameMatch.Fit(other.Description, target.Description))
                .Select(Known)
                .OfType<SignalTable>()
                .Where(signal => !IsCopy(signal, cases))
                .Take(Most),
        ];

        // A monthly signal says nothing of single weeks.
        static bool IsMonthly(HubTarget own) => own.StepDays == Period.Month.UsualDays;

        SignalTable? Known(HubTarget other)
        {
            try
            {
                KnownSeries known = data.KnownFor(round, other, stratum);
                CaseTable table = known.Series.ToCases(known.Measure, known.Rule.Dates.Period, data.Reading);
                return table.Feeds.Count > 0 ? new SignalTable(other.Name, table) : null;
            }
            catch (InputException)
            {
                // A target without usable data is no signal. If it is asked for, its own answer says why.
                return null;
            }
        }
    }

    /// <summary>
    /// Whether it is the target in another unit, as a rate is. That tells nothing new, yet would be trusted most.
    /// </summary>
    public static bool IsCopy(SignalTable signal, CaseTable cases)
    {
        int[] feeds = signal.FeedsOf(cases.Feeds.Select(feed => feed.Location));
        double[] departures =
        [
            .. cases
                .Feeds.Zip(feeds)
                .Where(pair => pair.Second >= 0)
                .Select(pair => Departure(pair.First.Latest, signal.Table.AllFeeds[pair.Second].Latest))
                .Where(double.IsFinite),
        ];
        return departures.Median() < LargestDepartureOfCopy;
    }

    /// <summary>
    /// How far the log of their ratio usually strays, in the busier half of periods; NaN if too few are shared.
    /// </summary>
    private static double Departure(CaseSeries counts, CaseSeries signal)
    {
        var totals = new PeriodTotals(signal);
        (double Count, double Signal)[] shared =
        [
            .. from index in Enumerable.Range(0, counts.Length)
            let pair = (Count: counts.Counts.Span[index], Signal: totals.In(counts.Period, counts.DateAt(index)))
            where pair.Count > 0 && pair.Signal > 0
            orderby pair.Count descending
            select pair,
        ];
        double[] ratios = [.. shared.Take(shared.Length / 2).Select(pair => Math.Log(pair.Signal / pair.Count))];
        double usual = ratios.Median();
        return ratios.Length < FewestPeriods ? double.NaN : ratios.Select(ratio => Math.Abs(ratio - usual)).Median();
    }
}
