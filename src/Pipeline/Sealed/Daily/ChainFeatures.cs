using FudanCcdc.Mechanistic.Weekly;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// The multi-chain model, fitted to weekly totals that end on the window's last day: how the cases of each week divide
/// among chains, and where those chains lead if no other starts.
/// </summary>
internal static class ChainFeatures
{
    /// <summary>Added to both sides of a ratio, so that a handful of cases shows little growth.</summary>
    private const double Offset = 3;

    private const int WeeksInWindow = Window.Days / 7;

    private static readonly FeatureColumn<Week>[] All =
    [
        new("newest_share", week => 2 * week.NewestShare),
        new("newest_growth", week => Targets.LogRatio(week.Newest(ahead: 1), week.Newest(ahead: 0), Offset)),
        new("cases_to_fitted", week => 2 * Targets.LogRatio(week.Cases, week.Fitted(ahead: 0), Offset)),
        new("growth_in_2_weeks", week => 0.7f * Targets.LogRatio(week.Fitted(ahead: 2), week.Fitted(ahead: 0), Offset)),
        new("growth_in_4_weeks", week => 0.4f * Targets.LogRatio(week.Fitted(ahead: 4), week.Fitted(ahead: 0), Offset)),
    ];

    public static FeatureBlock Block { get; } = new("chains", All.Names(), Compute);

    /// <summary>
    /// The totals to fit, oldest first. Those before the window are as reported, and one with no report repeats the
    /// week after it.
    /// </summary>
    public static double[] WeeklyTotals(Window window)
    {
        ReadOnlySpan<double> counts = window.History.Series.Counts.Span;
        var totals = new double[WeeklyChains.Weeks];
        for (int back = 0; back < totals.Length; back++)
        {
            int week = totals.Length - 1 - back;
            if (back < WeeksInWindow)
            {
                totals[week] = window.WeekEnding(Window.Days - 1 - (7 * back));
                continue;
            }

            // The first count of a series may be the total of all the days before it.
            int first = counts.Length - (7 * (back + 1));
            (double sum, int known) = Repairs.Total(first > 0 ? counts.Slice(first, 7) : []);
            totals[week] = known > 0 ? Math.Max(0, sum) : totals[week + 1];
        }

        return totals;
    }

    private static float[] Compute(Window window, Sources sources)
    {
        double[] totals = WeeklyTotals(window);
        WeeklyChain[] chains = WeeklyChains.Fit(totals);
        double[] sum = WeeklyChains.Sum(chains);
        return All.Evaluate(step => new Week(totals, chains, sum, WeeklyChains.Weeks - Window.Weeks + step));
    }

    private readonly record struct Week(double[] Totals, WeeklyChain[] Chains, double[] Sum, int Index)
    {
        public double Cases => Totals[Index];

        /// <summary>Zero unless the newest chain has an older one beside it.</summary>
        public float NewestShare => Chains.Length < 2 ? 0 : (float)(Newest(ahead: 0) / (Fitted(ahead: 0) + Offset));

        public double Fitted(int ahead) => Sum[Index + ahead];

        public double Newest(int ahead) => Chains.Length == 0 ? 0 : Chains[^1].Totals[Index + ahead];
    }
}
