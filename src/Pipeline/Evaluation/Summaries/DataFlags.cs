using System.Numerics.Tensors;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>The reasons for caution that a location's own counts give.</summary>
internal static class DataFlags
{
    /// <summary>A feed's rhythm, repairs and length are judged over this many weeks or months.</summary>
    private const int RecentPeriods = 4;

    /// <summary>The trend comes from this many, so a gap among them matters.</summary>
    private const int TrendPeriods = 2;

    private const int Week = Period.DaysInWeek;

    /// <summary>A dip is under this share of a busy day's usual count.</summary>
    private const double DipShare = 0.5;

    private const double RecoveredShare = 0.75;

    /// <summary>Faster than all but a new pandemic grows in a week.</summary>
    private const double SpikeRatio = 4;

    /// <summary>A season's first months often grow fourfold, so a month must rise further to be doubted.</summary>
    private const double JumpRatioOfMonths = 6;

    /// <summary>The flags that put a location's newest counts in doubt, gravest first.</summary>
    private static readonly string[] OfCounts =
    [
        "damaged",
        "restated",
        "jump",
        "spike",
        "stale",
        "incomplete",
        "fallback",
        "repair",
        "dip",
    ];

    public static string KindOf(string flag) => flag.Split(':')[0];

    /// <summary>The gravest of some flags on the counts, and its rank from 0; null if there is none.</summary>
    public static (int Rank, string Flag)? GravestDoubt(string[] flags)
    {
        foreach ((int rank, string kind) in OfCounts.Index())
        {
            if (Array.Find(flags, flag => KindOf(flag) == kind) is string flag)
            {
                return (rank, flag);
            }
        }

        return null;
    }

    /// <param name="history">As reported.</param>
    /// <param name="trend">As the nowcast corrects it.</param>
    /// <param name="referenceDate">The date by which a report is late.</param>
    public static IEnumerable<string> Of(History history, RecentTrend trend, DateOnly referenceDate)
    {
        Period period = history.Period;
        int scale = period.IsDay ? Week : 1;
        int late = referenceDate.DaysAfter(history.LastDay) - 1;
        if (late > UsualGap(history, scale * RecentPeriods) + 1)
        {
            yield return $"stale: no report for {late} days";
        }

        Window? window = period.IsDay ? new Window(history) : null;
        double[] recent = window?.Observed ?? LastPeriods(history.Series, Window.Days / Week);
        int zeros = recent.Length - 1 - recent.AsSpan().LastIndexOfAnyExcept(0.0);
        if (zeros > scale && zeros < recent.Length - scale && WasRegular(recent.Length - zeros))
        {
            yield return $"stale: {zeros.Of(period.Name)} of zeros after regular cases";
        }

        int trendPeriods = scale * TrendPeriods;
        if (recent.AsSpan(^trendPeriods).Count(double.NaN) is > 0 and int unknown)
        {
            yield return $"fallback: {unknown} of the last {trendPeriods.Of(period.Name)} are unknown and were filled in";
        }

        if (!period.IsDay && recent.TakeLast(TrendPeriods).Any(count => count < 0))
        {
            yield return $"repair: a count of the last {TrendPeriods.Of(period.Name)} is negative, and is taken as unknown";
        }

        if (history.Length < scale * RecentPeriods)
        {
            yield return $"short history: {history.Length.Of(period.Name)}";
        }

        // The network weighs such a week against its other inputs, but the user should know.
        double largestBefore = TensorPrimitives.MaxNumber<double>(recent.AsSpan(^(RecentPeriods + 1)..^1));
        if (period.IsWeek && largestBefore >= RecentTrend.BusyCases && recent[^1] > SpikeRatio * largestBefore)
        {
            yield return $"spike: the last week is over {SpikeRatio} times any of the four before, and may hold a backlog";
        }
        else if (trend.HasCases && trend.Latest > (period.IsMonth ? JumpRatioOfMonths : SpikeRatio) * trend.Before)
        {
            yield return Jump(history, trend);
        }

        foreach (string flag in window is null ? Outliers(history) : OfDays(window))
        {
            yield return flag;
        }

        bool WasRegular(int firstZero) =>
            window is null
                ? recent[firstZero - 1] >= Repairs.LevelWithoutZeros * period.UsualDays
                : Repairs.StopsAbruptly(window.Filled, firstZero);
    }

    private static string Jump(History history, RecentTrend trend)
    {
        Period period = history.Period.AtLeastAWeek;
        string cause = trend.IsBusy ? "a backlog or a surge" : "chance";
        return $"jump: from {Shown(trend.Before)} to {Shown(trend.Latest)} in a {period.Name}, which may be {cause}";

        string Shown(double count) =>
            (history.Scale.Measure == Measure.Count ? Math.Round(count) : history.InFileUnits(count, period)).Short();
    }

    /// <summary>A lone week or month of the last half year, far above the two on either side of it.</summary>
    private static IEnumerable<string> Outliers(History history)
    {
        Period period = history.Period;
        double[] counts = LastPeriods(history.Series, (period.InYear / 2) + TrendPeriods);
        double ratio = period.IsMonth ? JumpRatioOfMonths : SpikeRatio;
        for (int index = counts.Length - 2; index >= TrendPeriods; index--)
        {
            double[] around = [.. counts[(index - TrendPeriods)..index], .. counts.Skip(index + 1).Take(TrendPeriods)];
            if (
                counts[index] > ratio * around.Append(RecentTrend.BusyCases).Max()
                && double.IsFinite(counts[index - 1] + counts[index + 1])
            )
            {
                DateOnly end = period.EndOf(history.LastDay, index + 1 - counts.Length);
                yield return $"outlier: {history.InFileUnits(counts[index], period).Short()} on {end.Iso()} "
                    + $"is over {ratio} times the "
                    + $"{period.Name}s around it, and may be a slip or a backlog. R and the peak take it as it stands";
            }
        }
    }

    /// <summary>Whether the last two weeks came in one report each, after daily ones, or the reverse.</summary>
    private static string? NewRhythm(Window window)
    {
        double[][] weeks = [.. window.Observed.Chunk(Week).TakeLast(RecentPeriods + 1)];
        if (weeks.TakeLast(TrendPeriods).All(IsBatch) && weeks.Any(IsDaily))
        {
            return "rhythm: reports now come once a week, where they came daily. Give --target weekly";
        }

        if (IsDaily(weeks[^1]) && weeks.Count(IsBatch) >= TrendPeriods)
        {
            return "rhythm: reports now come daily, where they came once a week. Give --target weekly";
        }

        return null;

        static bool IsBatch(double[] week) =>
            week.Count(count => count > 0) == 1 && week.Max() >= RecentTrend.BusyCases;

        static bool IsDaily(double[] week) => 2 * week.Count(count => count > 0) > Week;
    }

    /// <summary>Only days are repaired.</summary>
    private static IEnumerable<string> OfDays(Window window)
    {
        if (NewRhythm(window) is string rhythm)
        {
            yield return rhythm;
        }

        int dips = Enumerable.Range(Window.Days - Week, Week - 1).Count(day => IsDip(window.Repaired, day));
        if (dips > 0)
        {
            yield return $"dip: {dips.Of("day")} of the last week had under half the usual count, as on a holiday";
        }

        var repairs = new List<Repair>();
        Repairs.Apply([.. window.Observed], repairs);
        foreach (Repair repair in repairs.Where(IsWorthTelling))
        {
            yield return "repair: " + repair.Describe(window.History.LastDay.AddDays(1 - Window.Days));
        }
    }

    /// <summary>NaN before the series starts.</summary>
    private static double[] LastPeriods(CaseSeries series, int count) =>
        [.. Enumerable.Repeat(double.NaN, count).Concat(series.Spread()).TakeLast(count)];

    /// <summary>In days. A feed is late only against its own rhythm: a weekly one is silent for six days.</summary>
    private static int UsualGap(History history, int periods)
    {
        ReadOnlySpan<double> recent = history.Series.Counts.Span[^Math.Min(periods, history.Length)..];
        return (int)Math.Round((double)history.Period.UsualDays * recent.Length / Repairs.Total(recent).Known);
    }

    /// <summary>A day far below its weekday's last two counts, after which the series is back to normal.</summary>
    private static bool IsDip(double[] counts, int day)
    {
        return Usual(day) >= RecentTrend.BusyCases
            && counts[day] < DipShare * Usual(day)
            && counts[^1] > RecoveredShare * Usual(counts.Length - 1);

        double Usual(int index) => Math.Min(counts[index - Week], counts[index - (2 * Week)]);
    }

    private static bool IsWorthTelling(Repair repair) =>
        repair.Kind != RepairKind.Batch && repair.Day >= Window.Days - (RecentPeriods * Week);
}
