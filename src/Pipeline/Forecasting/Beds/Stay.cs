using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A gamma law of the days in hospital, as the beds that an admission takes in its own period and in later ones.</summary>
internal sealed class Stay
{
    /// <summary>The stay is followed to this many SDs past its mean.</summary>
    private const double Reach = 8;

    private readonly double[] beds;

    /// <param name="mean">In days.</param>
    /// <param name="deviation">Its SD.</param>
    /// <param name="period">Admissions are spread evenly over a week, and its beds are the mean of its days.</param>
    public Stay(double mean, double deviation, Period period)
    {
        Mean = mean;
        int days = period.UsualDays;
        double shape = Math.Pow(mean / deviation, 2);

        // The beds are counted once a day, on average half a day after an admission. They sum to the mean stay.
        double[] stillIn =
        [
            .. Enumerable
                .Range(0, 1 + (int)(mean + (Reach * deviation)))
                .Select(day => 1 - Gamma.CDF(shape, shape / mean, day + 0.5)),
        ];
        double scale = mean / stillIn.Sum() / (days * days);
        beds = new double[(stillIn.Length / days) + 2];
        for (int admitted = 0; admitted < days; admitted++)
        {
            for (int later = 0; later < stillIn.Length; later++)
            {
                beds[(admitted + later) / days] += scale * stillIn[later];
            }
        }
    }

    public double Mean { get; }

    /// <summary>The beds that a stretch of periods' admissions take in a period.</summary>
    public double Beds(ReadOnlySpan<double> admissions, int first, int last, int period)
    {
        double sum = 0;
        for (int admitted = Math.Max(first, period + 1 - beds.Length); admitted <= last; admitted++)
        {
            // Before the series begins, admissions are taken to have been as in its first period.
            sum += beds[period - admitted] * admissions[Math.Max(0, admitted)];
        }

        return sum;
    }
}
