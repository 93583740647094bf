using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Data;

/// <summary>A period that may be incomplete.</summary>
/// <param name="Index">Its place in the series.</param>
/// <param name="Expected">Its count by the periods before it.</param>
/// <param name="Doubt">From 0, where its report stands, to 1, where that count replaces it.</param>
internal sealed record WeakPeriod(int Index, double Expected, double Doubt)
{
    /// <summary>The error of an estimate that rests on earlier periods alone.</summary>
    private const double ErrorOfExpected = 0.2;

    /// <summary>Under this doubt, an estimate still counts as one from past revisions.</summary>
    private const double Notable = 0.25;

    public NowcastPeriod Discount(NowcastPeriod period)
    {
        // A day's count may be negative.
        double log = Math.Log(Math.Max(0, period.Estimate) + LogHistory.Offset);
        double gap = Math.Log(Expected + LogHistory.Offset) - log;

        // Either the report or the expectation is right, and the estimate lies between them.
        double between = Doubt * (1 - Doubt) * gap;
        return period with
        {
            Estimate = LogHistory.ToCount(log + (Doubt * gap)),
            Error = double.Hypot(double.Lerp(period.Error, ErrorOfExpected, Doubt), between),
            LooksIncomplete = period.LooksIncomplete || Doubt >= Notable,
        };
    }
}

/// <summary>
/// Finds last periods that are so far below the ones before that their reports are probably not all in.
/// </summary>
internal static class IncompleteTail
{
    /// <summary>Doubt starts under the first share of what was expected, and is whole under the second.</summary>
    private const double DoubtedShare = 0.85;
    private const double ReplacedShare = 0.45;

    /// <summary>It also grows between these multiples of the series' usual error on the log scale.</summary>
    private const double DoubtedErrors = 1.5;
    private const double ReplacedErrors = 4;

    /// <summary>Days before such a day are incomplete too while they are under this share.</summary>
    private const double EarlierShare = 0.8;
    private const int MostDays = 5;

    /// <summary>A count that rose by more than this factor is a spike.</summary>
    private const double LastingGrowth = 1.5;

    /// <summary>The usual error is judged from this many periods, and needs the second number.</summary>
    private const int PastPeriods = 21;
    private const int FewestPeriods = 4;

    /// <summary>The SD of a normal error over its median size.</summary>
    private const double MedianToDeviation = 1.48;

    /// <summary>The last comes first.</summary>
    public static List<WeakPeriod> Find(ReadOnlyMemory<double> counts, Period period)
    {
        // A day is set against the same weekday, and any other period against the one before.
        int lag = period.InWeekOrMonth;
        int last = counts.Length - 1;
        double expected = Expected(last);
        if (!(counts.Span[last] >= 0 && counts.Span[last] < DoubtedShare * expected))
        {
            return [];
        }

        double[] errors =
        [
            .. Enumerable.Range(1, PastPeriods).Select(back => Math.Abs(Error(last - back))).Where(double.IsFinite),
        ];
        double usual = Math.Max(MedianToDeviation * errors.Median(), 1 / Math.Sqrt(1 + expected));
        double doubt =
            Ramp(Math.Log(counts.Span[last] / expected), Math.Log(DoubtedShare), Math.Log(ReplacedShare))
            * Ramp(-Error(last) / usual, DoubtedErrors, ReplacedErrors);
        if (errors.Length < FewestPeriods || doubt == 0)
        {
            return [];
        }

        List<WeakPeriod> found = [new(last, expected, doubt)];
        int most = period.IsDay ? MostDays : 1;
        for (int day = last - 1; found.Count < most && counts.Span[day] < EarlierShare * Expected(day); day--)
        {
            found.Add(new WeakPeriod(day, Expected(day), doubt));
        }

        return found;

        double Expected(int index) =>
            index < 2 * lag ? double.NaN : Following(counts.Span[index - (2 * lag)], counts.Span[index - lag]);

        double Error(int index) =>
            index < 0 ? double.NaN : LogHistory.ToLog(counts.Span[index]) - LogHistory.ToLog(Expected(index));
    }

    private static double Ramp(double value, double start, double end) =>
        Math.Clamp((value - start) / (end - start), 0, 1);

    /// <summary>The later of two counts, less any fall that was under way. A spike is not expected to last.</summary>
    private static double Following(double earlier, double later)
    {
        if (!(earlier >= 0 && later >= 0))
        {
            return double.NaN;
        }

        double growth = (later + 1) / (earlier + 1);
        return growth < 1 ? later * growth : later / Math.Max(1, growth / LastingGrowth);
    }
}
