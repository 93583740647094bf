namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Beds from admissions. The patients who are in at some period leave as their days of admission have it, and each
/// later admission adds its stay.
/// </summary>
/// <param name="Stay">How long they stay.</param>
/// <param name="PerAdmission">The patients who come for each that is counted as admitted. Some are found only in hospital.</param>
/// <param name="WeeklyError">The SD of the log of the beds a week ahead, were the admissions known.</param>
internal sealed record BedFlow(Stay Stay, double PerAdmission = 1, double WeeklyError = 0)
{
    /// <summary>A fit looks at so many last weeks, and one of this age counts half.</summary>
    private const int WeeksFitted = 26;
    private const double HalfLifeWeeks = 4;
    private const int FewestWeeks = 3;

    private const double FewestPerAdmission = 0.2;
    private const double MostPerAdmission = 5;

    /// <summary>The error grows as a random walk's for so many weeks, by when most patients have been replaced.</summary>
    private const double WeeksOfGrowingError = 4;

    /// <summary>Added to each period's admissions, so that patients leave even if none is known to have come.</summary>
    private const double Trickle = 0.001;

    /// <summary>The best of some stays, by its error a week ahead. Null if too few weeks have both numbers.</summary>
    /// <param name="stays">The candidates.</param>
    /// <param name="admissions">With no gap.</param>
    /// <param name="beds">In the same periods; NaN where they are not known.</param>
    /// <param name="week">The periods of a week.</param>
    public static BedFlow? Fit(IEnumerable<Stay> stays, double[] admissions, double[] beds, int week)
    {
        int[] starts =
        [
            .. Enumerable
                .Range(0, Math.Max(0, beds.Length - week))
                .TakeLast(WeeksFitted * week)
                .Where(start => beds[start] >= 0 && beds[start + week] >= 0),
        ];
        return starts.Length < FewestWeeks * week ? null : stays.Select(With).MinBy(flow => flow.WeeklyError);

        BedFlow With(Stay stay)
        {
            var flow = new BedFlow(stay);
            double[] lacking = Array.ConvertAll(starts, start =>
                beds[start + week] - flow.Remaining(admissions, start, beds[start], week)[^1]
            );
            double[] admitted = Array.ConvertAll(starts, start =>
                stay.Beds(admissions, start + 1, start + week, start + week)
            );
            double[] ages = Array.ConvertAll(starts, start =>
                Math.Pow(0.5, (double)(starts[^1] - start) / week / HalfLifeWeeks)
            );

            // Least squares of the relative error.
            double[] weights =
            [
                .. starts.Zip(ages, (start, age) => age / Math.Pow(beds[start + week] + LogHistory.Offset, 2)),
            ];
            double slope = Sum(row => lacking[row] * admitted[row]) / Sum(row => admitted[row] * admitted[row]);
            slope = double.IsFinite(slope) ? Math.Clamp(slope, FewestPerAdmission, MostPerAdmission) : 1;
            return new BedFlow(
                stay,
                slope,
                Math.Sqrt(Sum(row => Math.Pow(lacking[row] - (slope * admitted[row]), 2)) / ages.Sum())
            );

            double Sum(Func<int, double> term) => weights.Select((weight, row) => weight * term(row)).Sum();
        }
    }

    /// <summary>The beds of a period, by its past admissions alone.</summary>
    public double Implied(double[] admissions, int period) =>
        PerAdmission * Stay.Beds(admissions, int.MinValue, period, period);

    /// <summary>Those of the patients in at a period who are still in, in each of the next few.</summary>
    public double[] Remaining(double[] admissions, int period, double patients, int count)
    {
        double[] come = Array.ConvertAll(admissions[..(period + 1)], admitted => admitted + Trickle);
        double atFirst = Stay.Beds(come, int.MinValue, period, period);
        return
        [
            .. Enumerable
                .Range(period + 1, count)
                .Select(later => patients * Stay.Beds(come, int.MinValue, period, later) / atFirst),
        ];
    }

    /// <summary>The beds that the admissions after one period take in a later one.</summary>
    public double Added(double[] admissions, int after, int period) =>
        PerAdmission * Stay.Beds(admissions, after + 1, period, period);

    /// <summary>The SD of the log of so many beds, beyond that of the admissions. Without a fit, it is a Poisson count's.</summary>
    public double ErrorAt(double weeks, double beds) =>
        WeeklyError > 0
            ? WeeklyError * Math.Sqrt(Math.Min(weeks, WeeksOfGrowingError))
            : 1 / Math.Sqrt(beds + LogHistory.Offset);
}
