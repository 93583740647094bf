using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Data;

/// <summary>Finds last periods that are so far below the ones before that their reports are probably not all in.</summary>
internal static class IncompleteTail
{
    /// <summary>The last period must be under this share of what was expected.</summary>
    private const double LastShare = 0.55;

    /// <summary>And below it by this many times the series' usual error on the log scale.</summary>
    private const double UsualErrors = 4;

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

    /// <summary>Each such period's index in the series and the count that was expected, the last first.</summary>
    public static List<(int Index, double Expected)> Find(ReadOnlyMemory<double> counts, Period period)
    {
        // A day is set against the same weekday, and any other period against the one before.
        int lag = period.IsDay ? Period.DaysInWeek : 1;
        int last = counts.Length - 1;
        double expected = Expected(last);
        if (!(counts.Span[last] >= 0 && counts.Span[last] < LastShare * expected))
        {
            return [];
        }

        double[] errors =
        [
            .. Enumerable.Range(1, PastPeriods).Select(back => Math.Abs(Error(last - back))).Where(double.IsFinite),
        ];
        double usual = Math.Max(MedianToDeviation * errors.Median(), 1 / Math.Sqrt(1 + expected));
        if (errors.Length < FewestPeriods || Error(last) > -UsualErrors * usual)
        {
            return [];
        }

        List<(int, double)> found = [(last, expected)];
        int most = period.IsDay ? MostDays : 1;
        for (int day = last - 1; found.Count < most && counts.Span[day] < EarlierShare * Expected(day); day--)
        {
            found.Add((day, Expected(day)));
        }

        return found;

        double Expected(int index) =>
            index < 2 * lag ? double.NaN : Following(counts.Span[index - (2 * lag)], counts.Span[index - lag]);

        double Error(int index) =>
            index < 0 ? double.NaN : LogHistory.ToLog(counts.Span[index]) - LogHistory.ToLog(Expected(index));
    }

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
