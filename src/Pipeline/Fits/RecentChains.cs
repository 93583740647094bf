using FudanCcdc.Mechanistic.Chains;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>The chains in the last eight weeks of a window.</summary>
internal static class RecentChains
{
    private static readonly Lazy<ChainScanner> Scanner = new(() => new ChainScanner());

    public static ChainScan Scan(Window window) => Scanner.Value.Scan(window.Deseasoned(ChainScanner.Days));

    /// <summary>The sum of the chains on the days after the window.</summary>
    public static double[] Project(ChainScan scan)
    {
        IEnumerable<int> daysAhead = Enumerable.Range(ChainScanner.Days, ChainScanner.DaysAhead);
        return [.. daysAhead.Select(day => scan.Chains.Sum(chain => chain.NewCases[day]))];
    }

    /// <summary>The new-chain warning, by the test that suits the period. Months are too coarse for one.</summary>
    public static ChainWarning Check(History history)
    {
        if (history.Series.Rhythm.IsWeek)
        {
            var weeks = LogHistory.Of(history);
            return new ChainWarning(ChainScanOfWeeks.Find(weeks.Filled(weeks.Length)));
        }

        if (history.Period.IsMonth)
        {
            return new ChainWarning(null);
        }

        ChainScan scan = Scan(new Window(history));
        return new ChainWarning(
            scan.WarnsOfNewChain ? new RisingChain(scan.NewestShare, scan.Chains[^1].Growth) : null
        );
    }
}
