using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// How much of a forecast week's error is noise that the next week does not share. In real tables, neighbouring weeks'
/// errors correlate by 0.93 where this gives next to none, and by 0.37 where it gives most.
/// </summary>
internal static class OwnNoise
{
    /// <summary>Shares come in so many grades, so that places can share their draws.</summary>
    public const int Grades = 10;

    private const int WeeksMeasured = 104;
    private const int FewestWeeks = 6;

    /// <summary>The SD of the log, beyond counting, of a series that is too short to show its own.</summary>
    private const double UsualNoise = 0.1;

    /// <summary>
    /// The median size of a week's distance from the mean of its neighbours, in SDs of the noise: 0.674 · √1.5.
    /// </summary>
    private const double MedianKink = 0.826;

    /// <summary>
    /// The share of the variance that a grade stands for. Its root is the middle of one of equal slices.
    /// </summary>
    public static double ShareOf(int grade) => Math.Pow((grade + 0.5) / Grades, 2);

    /// <summary>The grade of each week ahead.</summary>
    public static IEnumerable<int> GradesOf(PlaceOutlook place)
    {
        double beyondCounting = VarianceBeyondCounting(LogHistory.Of(place.History));
        return place.Ahead.Select(GradeOf);

        int GradeOf(double[] quantiles)
        {
            double noise = Math.Sqrt(beyondCounting + (1 / (quantiles[Quantiles.Median] + LogHistory.Offset)));
            double width = LogHistory.ToLog(quantiles[Quantiles.High95]) - LogHistory.ToLog(quantiles[Quantiles.Low95]);
            double whole = width / (2 * Quantiles.Deviates[Quantiles.High95]);
            return (int)Math.Min(Grades - 1, Grades * noise / whole);
        }
    }

    private static double VarianceBeyondCounting(LogHistory logs)
    {
        int[] measured =
        [
            .. Enumerable
                .Range(1, WeeksMeasured - 2)
                .Where(back => logs.IsKnown(back - 1) && logs.IsKnown(back) && logs.IsKnown(back + 1)),
        ];
        if (measured.Length < FewestWeeks)
        {
            return UsualNoise * UsualNoise;
        }

        double kink = measured.Select(back => Math.Abs(logs.Growth(back) - logs.Growth(back - 1)) / 2).Median();
        double level = Math.Exp(measured.Select(logs.Log).Median());
        return Math.Max(0, Math.Pow(kink / MedianKink, 2) - (1 / level));
    }
}
