using FudanCcdc.Mechanistic.Chains;

namespace FudanCcdc.Pipeline.Features;

/// <summary>The chains in a window's own past: the active ones' β and ℓ, and the newest one's growth and share.</summary>
internal sealed class ChainFeatures : IFeatureBlock
{
    private static readonly Lazy<ChainScanner> Scanner = new(() => new ChainScanner());

    public string Name => "chains";

    public IReadOnlyList<string> Columns { get; } = ["log_beta", "log_ell", "newest_growth", "newest_share", "count", "projected_to_latest_week"];

    public static ChainScan Scan(Window window) => Scanner.Value.Scan(window.Deseasoned(ChainScanner.Days));

    /// <summary>The sum of the chains on the days after the window.</summary>
    public static double[] Project(ChainScan scan) => [.. Enumerable.Range(ChainScanner.Days, Targets.LongestLead).Select(day => scan.Chains.Sum(chain => chain.NewCases[day]))];

    public static string Warning(ChainScan scan) =>
        $"new chain: {scan.NewestShare.Percent()} of the last week's cases belong to a chain that is growing by {(Math.Exp(scan.Chains[^1].Growth) - 1).Percent()} a day";

    public float[] Compute(Window window)
    {
        ChainScan scan = Scan(window);
        var values = new float[Window.Weeks * Columns.Count];
        double active = scan.Chains.Sum(chain => chain.LatestWeek);
        if (active > 0)
        {
            // These describe the present, so they go on the last step, which the dense layer sees directly.
            Span<float> last = values.AsSpan(^Columns.Count);
            last[0] = (float)(scan.Chains.Sum(chain => chain.LatestWeek * Math.Log(chain.Chain.InfectionRate / 0.4)) / active);
            last[1] = (float)(scan.Chains.Sum(chain => chain.LatestWeek * Math.Log(chain.Chain.IsolationRate / 0.6)) / active);
            last[2] = (float)(10 * scan.Chains[^1].Growth);
            last[3] = (float)scan.NewestShare;
            last[4] = scan.Chains.Count - 1;
            last[5] = CountFeatures.LogRatio(Project(scan)[7..14].Sum(), window.LatestWeek, 3);
        }

        return values;
    }
}
