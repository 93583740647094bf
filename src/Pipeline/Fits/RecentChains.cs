using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Pipeline.Alerts;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>The chains in the last eight weeks of a window.</summary>
internal static class RecentChains
{
    /// <summary>A chain that grows by under half a per cent a day is no news.</summary>
    private const double LeastGrowth = 0.005;

    /// <summary>The chain is evidence too, so the alarm may have ten times its usual limit.</summary>
    private const double LimitBesideChain = 10 * Detector.UsualLimit;

    /// <summary>An alarm counts for so long.</summary>
    private const int DaysOfAlarm = 21;

    private static readonly Lazy<ChainScanner> Scanner = new(() => new ChainScanner());

    public static ChainScan Scan(Window window) => Scanner.Value.Scan(window.Deseasoned(ChainScanner.Days));

    /// <summary>The sum of the chains on the days after the window.</summary>
    public static double[] Project(ChainScan scan)
    {
        IEnumerable<int> daysAhead = Enumerable.Range(ChainScanner.Days, ChainScanner.DaysAhead);
        return [.. daysAhead.Select(day => scan.Chains.Sum(chain => chain.NewCases[day]))];
    }

    /// <summary>
    /// The new-chain warning: a rising chain of its own, in counts that have lately raised an alarm. Months are too
    /// coarse for one.
    /// </summary>
    public static ChainWarning Check(History history)
    {
        RisingChain? chain = history.Period.IsMonth ? null : NewestChain(history);
        return new ChainWarning(chain is { Growth: >= LeastGrowth } && IsUnusual(history) ? chain : null);
    }

    private static RisingChain? NewestChain(History history)
    {
        if (history.Series.Rhythm.IsWeek)
        {
            var weeks = LogHistory.Of(history);
            return ChainScanOfWeeks.Find(weeks.Filled(weeks.Length));
        }

        ChainScan scan = Scan(new Window(history));
        return scan.WarnsOfNewChain ? new RisingChain(scan.NewestShare, scan.Chains[^1].Growth) : null;
    }

    private static bool IsUnusual(History history)
    {
        History counts = history.AsCounts();
        var detector = new Detector(LimitBesideChain, HolidayCalendar.Usual);
        Judgement[] periods = detector.Judge(
            new LocationNowcast(counts, counts, []),
            counts.Period,
            history.LastDay.AddDays(1 - DaysOfAlarm)
        );

        // A series that is too short to be judged is left to the chain test.
        return periods.Length == 0 || periods.Any(period => period.IsAlarm);
    }
}
