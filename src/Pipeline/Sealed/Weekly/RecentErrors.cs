using FudanCcdc.Pipeline.Forecasting;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// What a network's forecasts from the file's last weeks got wrong, as far as is known by the reference date, and the
/// correction that follows. The network is replayed before it is adapted, so that these errors do not flatter it.
/// </summary>
/// <param name="Drift">The shift of next week's forecast, on the log scale.</param>
/// <param name="Width">The factor on the 50 % interval.</param>
internal sealed record RecentErrors(double Drift, double Width)
{
    public const int Origins = 16;

    /// <summary>Each estimate is pulled to "no correction" as if by this many weeks that needed none.</summary>
    private const double PriorWeeks = 4;

    /// <summary>And again as if by this many single forecasts, since one place's errors are mostly its noise.</summary>
    private const double PriorForecasts = 30;

    /// <summary>The share of a past bias that is expected to last.</summary>
    private const double DriftKept = 0.5;

    private const double MostWidth = 2;

    /// <summary>
    /// A calm stretch says less about the tails than about the middle, so they follow the width only to this power.
    /// They also need a margin, which brought later seasons of twelve tables to their nominal coverage.
    /// </summary>
    private const double TailPower = 0.7;
    private const double TailMargin = 1.03;

    /// <summary>
    /// An interval of whole counts holds both its ends, so the 50 % interval would cover a little too much.
    /// </summary>
    private const double InnerMargin = 0.95;

    /// <summary>
    /// A drift in growth adds up over the weeks ahead, and fades: it is multiplied by the lead to this power.
    /// </summary>
    private const double DriftPower = 0.7;

    public static RecentErrors Of(Trial[][] byOrigin)
    {
        Trial[] all = [.. byOrigin.SelectMany(trials => trials)];
        double[] nextWeek = [.. all.Where(trial => trial.Target == 0).Select(trial => trial.Outcome - trial.Median)];
        if (nextWeek.Length == 0)
        {
            return new RecentErrors(0, 1);
        }

        double trust =
            byOrigin.Length / (byOrigin.Length + PriorWeeks) * nextWeek.Length / (nextWeek.Length + PriorForecasts);
        double needed = all.Select(trial => trial.Reach(Quantiles.Low50, trial.Median)).Median();
        double width = Math.Clamp(needed, Stretch.Least, MostWidth);
        return new RecentErrors(DriftKept * trust * nextWeek.Median(), Math.Pow(width, trust));
    }

    /// <summary>Corrects quantiles of the change in the log count, given for each week ahead.</summary>
    public double[][] Apply(double[][] changes)
    {
        var stretch = new Stretch(InnerMargin * Width, TailMargin * Math.Pow(Width, TailPower));
        return [.. changes.Select(Corrected)];

        double[] Corrected(double[] quantiles, int step) =>
            stretch.Apply(quantiles, quantiles[Quantiles.Median] + (Drift * Math.Pow(step + 1, DriftPower)));
    }
}
