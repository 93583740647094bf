using System.Numerics.Tensors;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Divides a daily series' forecast weeks into days. A day has its weekday's share of the week that is centred on it,
/// and adds the noise of counting and whatever more the series' own last days have shown.
/// </summary>
internal sealed class DaysOfWeeks
{
    private const int Week = Period.DaysInWeek;
    private const int HalfWeek = 3;

    /// <summary>The last days whose noise is measured.</summary>
    private const int DaysMeasured = 56;

    /// <summary>A new series is taken to have this SD of the log beyond counting noise, as if from so many days.</summary>
    private const double UsualScatter = 0.3;
    private const double PriorDays = 7;

    /// <summary>A day counts in its own week's mean, and its weekday's share is an estimate, so its scatter looks this much less.</summary>
    private const double Flattery = 1.15;

    private readonly double[] shares;

    /// <summary>The 23 quantiles of a day's log over what was expected of it, beyond counting noise.</summary>
    private readonly double[] scatter;

    private readonly LogQuantiles[] weeks;

    /// <param name="window">The series' last weeks.</param>
    /// <param name="shares">Each weekday's share of them.</param>
    /// <param name="latest">The log of the week that ends on its last day.</param>
    /// <param name="ahead">The weeks after that. All are as they would be without holidays.</param>
    public DaysOfWeeks(Window window, double[] shares, double latest, IEnumerable<LogQuantiles> ahead)
    {
        this.shares = shares;
        scatter = ScatterOf(window, shares);
        weeks = [new LogQuantiles([.. Enumerable.Repeat(latest, Quantiles.Count)]), .. ahead];
    }

    public Prospect ToProspect()
    {
        IEnumerable<double[]> days = Enumerable.Range(1, Targets.LongestLead).Select(lead => Days(lead, count: 1));
        IEnumerable<double[]> sevenDays = Enumerable
            .Range(1, Week * (weeks.Length - 1))
            .Select(lead => lead < Week ? Days(lead, count: lead) : WeekEnding(lead).ToCounts());
        return new Prospect(Period.Day, [.. days]) { SevenDays = [.. sevenDays], FromOnePath = false };
    }

    private static double[] ScatterOf(Window window, double[] shares)
    {
        List<double> errors = [];
        double countingVariance = 0;
        for (int day = Window.Days - DaysMeasured - HalfWeek; day < Window.Days - HalfWeek; day++)
        {
            double expected = shares[day % Week] * window.WeekEnding(day + HalfWeek);
            if (window.Observed[day] >= 0)
            {
                errors.Add(Math.Log((1 + window.Observed[day]) / (1 + expected)));
                countingVariance += expected / Math.Pow(1 + expected, 2);
            }
        }

        double[] sorted = [.. errors.Order()];
        double trust = sorted.Length / (sorted.Length + PriorDays);
        return [.. Quantiles.Levels.Zip(Quantiles.Deviates, AtLevel).Order()];

        double AtLevel(double level, double deviate)
        {
            double usual = UsualScatter * deviate;
            if (sorted.Length == 0)
            {
                return usual;
            }

            double distance = Flattery * (Quantiles.OfSorted(sorted, level) - Quantiles.OfSorted(sorted, 0.5));
            double beyond = Math.Max(0, (distance * distance) - (deviate * deviate * countingVariance / sorted.Length));
            return Math.CopySign(Math.Sqrt(double.Lerp(usual * usual, beyond, trust)), deviate);
        }
    }

    /// <summary>A Poisson count's quantile less its mean, by the Cornish-Fisher expansion.</summary>
    private static double CountingNoise(double mean, double deviate) =>
        (Math.Abs(deviate) * Math.Sqrt(mean)) + (Math.Sign(deviate) * Math.Min(1, mean) * deviate * deviate / 6);

    /// <summary>The week that ends so many days ahead, on a straight line between whole weeks.</summary>
    private LogQuantiles WeekEnding(double lead)
    {
        int before = Math.Min((int)(lead / Week), weeks.Length - 2);
        return weeks[before].Towards(weeks[before + 1], Math.Min(1, (lead / Week) - before));
    }

    /// <summary>The sum of so many days, fewer than a week, that end at a lead.</summary>
    private double[] Days(int lead, int count)
    {
        double middle = lead - ((count - 1) / 2.0);
        double share = Enumerable.Range(lead - count, count).Sum(day => shares[day % Week]);
        double[] trend = WeekEnding(middle + HalfWeek).ToCounts();
        double median = share * trend[Quantiles.Median];

        // The week's own quantiles hold a seventh of each day's noise already.
        double ownPart = Math.Sqrt(1 - ((double)count / Week));
        var quantiles = new double[Quantiles.Count];
        for (int level = 0; level < quantiles.Length; level++)
        {
            double deviate = Quantiles.Deviates[level];
            double ofTrend = Math.Log((1 + (share * trend[level])) / (1 + median));
            double ofScatter = ownPart * scatter[level] / Math.Sqrt(count) * median / (1 + median);
            double counted = median + Math.CopySign(ownPart * CountingNoise(median, deviate), deviate);
            double ofCounting = Math.Log((1 + Math.Max(0, counted)) / (1 + median));

            // The three errors are independent, so on the log scale their distances from the median add in squares.
            double distance = TensorPrimitives.Norm([ofTrend, ofScatter, ofCounting]);
            quantiles[level] = Math.Max(0, ((1 + median) * Math.Exp(Math.CopySign(distance, deviate))) - 1);
        }

        Array.Sort(quantiles);
        return quantiles;
    }
}
