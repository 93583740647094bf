using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Data;

/// <summary>How much more than usual a release lacks, because offices were closed.</summary>
internal static class Holidays
{
    /// <summary>Between Christmas and New Year, most agencies are this much further behind, on the log scale.</summary>
    private const double TurnOfYear = 1.5;

    /// <summary>
    /// Elsewhere in the year it takes a release that was this much further behind a year ago, and no more counts.
    /// </summary>
    private const double Notable = 2;
    private const double MostSlowness = 3;

    /// <summary>Where less than this usually comes late, on the log scale, no release stands out.</summary>
    private const double LeastGrowth = 0.02;

    /// <summary>A release must weigh this many dates of large counts, or its growth may be chance.</summary>
    private const double LeastEvidence = 0.3;

    private const int WeeksInYear = 52;
    private const int WeeksAround = 4;

    /// <summary>
    /// 1 for a usual release. The calendar's guess is averaged with what the same week showed a year ago.
    /// </summary>
    public static double Slowness(Triangle[] triangles)
    {
        DateOnly day = triangles.Max(triangle => triangle.Newest);
        bool isTurnOfYear = HolidayCalendar.IsChristmas(day);
        double guess = isTurnOfYear ? TurnOfYear : 1;
        double lastYear = triangles[0].Period.IsWeek ? LastYear(triangles) : double.NaN;
        bool isShown = isTurnOfYear ? double.IsFinite(lastYear) : lastYear > Notable;
        return isShown ? (guess + Math.Clamp(lastYear, 1, MostSlowness)) / 2 : guess;
    }

    /// <summary>NaN if that release is not known.</summary>
    private static double LastYear(Triangle[] triangles)
    {
        double[] around =
        [
            .. Enumerable
                .Range(WeeksInYear - WeeksAround, (2 * WeeksAround) + 1)
                .Select(FirstGrowth)
                .Where(double.IsFinite),
        ];
        return around.Length > WeeksAround && around.Median() > LeastGrowth
            ? FirstGrowth(WeeksInYear) / around.Median()
            : double.NaN;

        double FirstGrowth(int weeksBack)
        {
            (double after, double before) = Evidence.Sum(triangles, triangle =>
                Ladder.Weighed(triangle.Step(age: 0, weeksBack - 1))
            );
            return before < LeastEvidence ? double.NaN : Math.Log(after / before);
        }
    }
}
