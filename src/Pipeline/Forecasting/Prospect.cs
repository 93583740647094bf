using System.Runtime.InteropServices;
using FudanCcdc.Mechanistic;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>What a forecaster believes about one location, as counts and in the period that it forecasts by.</summary>
/// <param name="Period">Its weeks end on the weekday of the history's last day.</param>
/// <param name="Ahead">The 23 quantiles of each period after the history.</param>
internal sealed record Prospect(Period Period, double[][] Ahead)
{
    private const int FewestPeriods = 2;

    /// <summary>
    /// An error in the last week moves the level and the trend, so it counts about this many times in a forecast. A
    /// Laplace error's SD is √2 times its mean size, and that is included.
    /// </summary>
    private const double Leverage = 2;

    /// <summary>Beside days, the sum of the future days in the week that ends on each.</summary>
    public double[][] SevenDays { get; init; } = [];

    /// <summary>Days and weeks are centred on one point forecast, which stays their median in paths.</summary>
    public bool FromOnePath { get; init; } = true;

    /// <summary>Whether the quantiles already allow for the history's <see cref="History.RevisionError"/>.</summary>
    public bool AllowsForRevisions { get; init; }

    /// <summary>How its companion signals have moved it.</summary>
    public IReadOnlyList<SignalEffect> Effects { get; init; } = [];

    /// <summary>The largest effect of a holiday on the log count, in its first weeks or just before them.</summary>
    public double NearbyHoliday { get; init; }

    /// <summary>What holidays have done to its days; null unless the network made it from days.</summary>
    public HolidayDays? Holidays { get; init; }

    /// <summary>The whole weeks of a prospect by day or by week.</summary>
    public double[][] Weeks =>
        Period.IsDay ? [.. SevenDays.Where((_, day) => (day + 1) % Period.DaysInWeek == 0)] : Ahead;

    /// <summary>Warnings for status.csv.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>Why there is no forecast; null if there is one.</summary>
    public string? Failure { get; private init; }

    public bool IsFinite => Ahead.Concat(SevenDays).All(quantiles => Array.TrueForAll(quantiles, double.IsFinite));

    /// <summary>Whether it forecasts whole counts.</summary>
    public bool AreWhole { get; private init; }

    public static Prospect Failed(string reason) => new(Period.Day, []) { Failure = reason };

    /// <summary>A location that cannot be forecast gets the reason, and does not stop the others.</summary>
    public static Func<int, Prospect> OrFailure(Func<int, Prospect> forecast) =>
        place =>
        {
            try
            {
                return forecast(place);
            }
            catch (Exception error) when (error is InputException or ModelException)
            {
                return Failed(error.Message);
            }
        };

    /// <summary>From the quantiles of each of <see cref="Targets"/>.</summary>
    public static Prospect OfDays(double[][] targets) =>
        new(Period.Day, targets[..Targets.LongestLead]) { SevenDays = targets[Targets.LongestLead..] };

    public static void RequirePeriods(LogHistory logs)
    {
        if (logs.Length < FewestPeriods)
        {
            string known = logs.Length.Of("known " + logs.Period.Name);
            throw new InputException($"the series is too short: it has {known} and needs {FewestPeriods}.");
        }
    }

    /// <summary>From the counts of each period after some logs.</summary>
    public static Prospect After(History history, LogHistory logs, double[][] counts)
    {
        // The logs may end before the history does, if its last total was negative.
        int skipped = Math.Min(logs.Period.Between(logs.LastDay, history.LastDay), counts.Length - 1);
        return new Prospect(logs.Period, counts[skipped..]);
    }

    /// <summary>From quantiles of the change in the log count, for each period after some logs.</summary>
    public static Prospect OfChanges(History history, LogHistory logs, double[][] changes)
    {
        double[][] counts = Array.ConvertAll(changes, period =>
            Array.ConvertAll(period, change => LogHistory.ToCount(logs.Log(0) + change))
        );
        return OfCounts(history, logs, counts);
    }

    /// <summary>As <see cref="After"/>, but whole counts get whole quantiles.</summary>
    public static Prospect OfCounts(History history, LogHistory logs, double[][] counts)
    {
        bool areWhole = !history.Period.IsDay && HasWholeCounts(history);
        return After(history, logs, counts) with { AreWhole = areWhole };
    }

    /// <summary>Moves each period's quantiles on the log scale. A day moves as its week does.</summary>
    /// <param name="shifts">By week or month ahead, and then by level. The last holds for any later ones.</param>
    public Prospect Shifted(double[][] shifts)
    {
        double offset = Period.IsDay ? 0 : LogHistory.Offset;
        return shifts.Length == 0
            ? this
            : this with
            {
                Ahead = [.. Ahead.Select(Moved)],
                SevenDays = [.. SevenDays.Select(Moved)],
            };

        double[] Moved(double[] quantiles, int step)
        {
            double[] own = shifts[Math.Min(step / Period.InWeekOrMonth, shifts.Length - 1)];
            return
            [
                .. quantiles
                    .Zip(own, (count, shift) => Math.Max(0, ((count + offset) * Math.Exp(shift)) - offset))
                    .Order(),
            ];
        }
    }

    /// <summary>
    /// A quantile of a whole count is whole. Without this, a rare disease's interval would never hold zero.
    /// </summary>
    public Prospect Rounded() => AreWhole ? InWholeCounts() : this;

    public Prospect InWholeCounts()
    {
        return this with { Ahead = Array.ConvertAll(Ahead, Whole), SevenDays = Array.ConvertAll(SevenDays, Whole) };

        static double[] Whole(double[] quantiles) => Array.ConvertAll(quantiles, count => Math.Round(count));
    }

    /// <summary>Adds a nowcast's error to the spread, unless the forecaster has.</summary>
    public Prospect AllowingFor(double revisionError)
    {
        double deviation = AllowsForRevisions ? 0 : Leverage * revisionError;
        return deviation == 0
            ? this
            : this with
            {
                Ahead = Array.ConvertAll(Ahead, Widened),
                SevenDays = Array.ConvertAll(SevenDays, Widened),
                AllowsForRevisions = true,
            };

        // The errors are independent, so on the log scale distances from the median add in squares.
        double[] Widened(double[] quantiles)
        {
            double median = Math.Log(1 + quantiles[Quantiles.Median]);
            return [.. quantiles.Zip(Quantiles.Deviates, (value, deviate) =>
                {
                    double distance = double.Hypot(Math.Log(1 + value) - median, deviate * deviation);
                    return Math.Max(0, Math.Exp(median + Math.CopySign(distance, deviate)) - 1);
                })];
        }
    }

    /// <summary>The mean of two on the log scale, level by level, as far as both reach.</summary>
    public Prospect MeanWith(Prospect other)
    {
        return this with
        {
            Ahead = [.. Ahead.Zip(other.Ahead, Mean)],
            SevenDays = [.. SevenDays.Zip(other.SevenDays, Mean)],
            Flags = [.. Flags, .. other.Flags],
        };

        static double[] Mean(double[] own, double[] others)
        {
            var means = new double[own.Length];
            for (int level = 0; level < means.Length; level++)
            {
                double product = (own[level] + LogHistory.Offset) * (others[level] + LogHistory.Offset);
                means[level] = Math.Sqrt(product) - LogHistory.Offset;
            }

            return means;
        }
    }

    public Prospect With(IReadOnlyList<SignalEffect> effects) =>
        effects.Aggregate(this, (moved, effect) => moved.Shifted(effect.Shifts)) with
        {
            Effects = effects,
        };

    /// <summary>Weeks as days, for when days are asked for, or weeks that end on another weekday.</summary>
    public Prospect ByDay()
    {
        if (Period.IsDay)
        {
            return this;
        }

        const int ToMiddleOfWeek = 3;
        int[] leads = [.. Enumerable.Range(1, Math.Max(Targets.LongestLead, Period.DaysInWeek * Ahead.Length))];
        return this with
        {
            Period = Period.Day,
            Ahead = Array.ConvertAll(leads[..Targets.LongestLead], lead => PartOfWeek(lead + ToMiddleOfWeek, days: 1)),
            SevenDays = Array.ConvertAll(leads, lead => PartOfWeek(lead, Math.Min(lead, Period.DaysInWeek))),
        };
    }

    /// <summary>Judged by the oldest reports, since a nowcast's estimates are not whole.</summary>
    public static bool HasWholeCounts(History history)
    {
        const int Reports = 8;
        double[] reports =
        [
            .. MemoryMarshal.ToEnumerable(history.AsRead.Counts).Where(count => count > 0).Take(2 * Reports),
        ];
        return history.Scale.Measure == Measure.Count
            && reports.Take(Math.Max(1, reports.Length / 2)).All(double.IsInteger);
    }

    /// <summary>Some days' share of the week that ends at a lead, on a straight line between whole weeks.</summary>
    private double[] PartOfWeek(int lead, int days)
    {
        double position = Math.Clamp(((double)lead / Period.DaysInWeek) - 1, 0, Ahead.Length - 1);
        int before = (int)position;
        double[] after = Ahead[Math.Min(before + 1, Ahead.Length - 1)];
        return
        [
            .. Ahead[before]
                .Zip(after, (early, late) => double.Lerp(early, late, position - before) * days / Period.DaysInWeek),
        ];
    }
}
