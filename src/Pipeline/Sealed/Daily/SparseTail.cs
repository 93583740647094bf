using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// Reins in a daily network's upper quantiles for a steady few cases a week. Its errors are ratios, learnt mostly from
/// large counts and young outbreaks, and calibration cannot check them on counts this small.
/// </summary>
internal sealed class SparseTail
{
    /// <summary>
    /// The rule has its full strength up to the first number of cases a week, and none from the second.
    /// </summary>
    private const double SparseWeek = 10;
    private const double BusyWeek = 28;

    /// <summary>
    /// The same for the weeks' variance over their mean, which is 1 by chance, and more in clusters or waves.
    /// </summary>
    private const double SteadyDispersion = 2;
    private const double UnsteadyDispersion = 4;

    /// <summary>Fewer weeks cannot show that a series is steady.</summary>
    private const int FewestWeeks = 4;

    /// <summary>What lies beyond a usual error is kept to this power, since an outbreak may yet start.</summary>
    private const double PowerKept = 0.15;

    /// <summary>Added to a week's level, so that a week without cases leaves room for some.</summary>
    private const double UnseenCases = 0.5;

    /// <summary>A steady series' level drifts by this share of an epidemic's usual error.</summary>
    private const double ShareOfUsualError = 0.6;

    private readonly double level;
    private readonly double power = 1;

    public SparseTail(Window window)
    {
        int known = Math.Min(Window.Days, window.History.Length) / Period.DaysInWeek;
        double[] weeks =
        [
            .. Enumerable
                .Range(0, known)
                .Select(back => window.WeekEnding(Window.Days - 1 - (back * Period.DaysInWeek))),
        ];
        if (known >= FewestWeeks)
        {
            level = weeks[..FewestWeeks].Average();
            double dispersion = weeks.Sum() > 0 ? weeks.Variance() / weeks.Average() : 0;
            double freedom = Math.Max(
                Position(level, SparseWeek, BusyWeek),
                Position(dispersion, SteadyDispersion, UnsteadyDispersion)
            );
            power = double.Lerp(PowerKept, 1, freedom);
        }
    }

    /// <summary>The quantiles of one of <see cref="Targets"/>, as counts.</summary>
    public double[] Apply(int target, double[] counts)
    {
        if (power >= 1)
        {
            return counts;
        }

        int lead = Targets.Leads[target];
        int days = target < Targets.LongestLead ? 1 : Math.Min(lead, Period.DaysInWeek);
        double centre = Math.Max(counts[Quantiles.Median], (level + UnseenCases) * days / Period.DaysInWeek);
        return [.. counts.Zip(Quantiles.Deviates, Reined)];

        double Reined(double count, double deviate)
        {
            // A drift in the level, and then Poisson noise around it.
            double above = Math.Max(0, deviate);
            double mean = centre * Math.Exp(above * ShareOfUsualError * Targets.UsualErrorOfWeek(lead));
            double usual = mean + (above * Math.Sqrt(mean));
            return count <= usual ? count : usual * Math.Pow(count / usual, power);
        }
    }

    private static double Position(double value, double low, double high) =>
        Math.Clamp((value - low) / (high - low), 0, 1);
}
