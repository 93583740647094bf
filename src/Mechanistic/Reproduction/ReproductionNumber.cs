using MathNet.Numerics.Distributions;

namespace FudanCcdc.Mechanistic.Reproduction;

/// <summary>The mean and 95 % credible interval of a reproduction number.</summary>
/// <param name="Mean">The posterior mean; NaN where there are too few earlier cases.</param>
/// <param name="Low">The 2.5th percentile.</param>
/// <param name="High">The 97.5th percentile.</param>
public readonly record struct ReproductionEstimate(double Mean, double Low, double High);

/// <summary>
/// The instantaneous reproduction number of Cori et al. (2013) over the week that ends on a day: that week's cases over
/// the infectiousness of earlier cases. The prior, and the gamma generation time with its discretisation, are
/// EpiEstim's.
/// </summary>
public sealed class ReproductionNumber
{
    private const int WindowDays = 7;
    private const double PriorShape = 1;
    private const double PriorScale = 5;

    /// <summary>With this share of the infectors inside the series, R is at most about 5 % too high.</summary>
    private const double LeastInfectorsSeen = 0.95;

    /// <summary>Earlier cases are noisy too. They span about two weeks, so add half a week's variance.</summary>
    private const double NoisyWeeks = 1.5;

    internal static readonly ReproductionEstimate Unknown = new(double.NaN, double.NaN, double.NaN);

    private readonly double[] generation;

    /// <summary>Sets the generation time. The default is an assumption that suits COVID-19.</summary>
    /// <param name="meanDays">Its mean, above 1 day.</param>
    /// <param name="deviationDays">Its standard deviation.</param>
    public ReproductionNumber(double meanDays = 5, double deviationDays = 2.5)
    {
        Require.That(
            meanDays is > 1 and <= 60 && deviationDays is >= 0.1 and <= 60,
            "the generation time needs a mean above 1 day and an SD of 0.1 or more, both at most 60."
        );
        (MeanDays, DeviationDays) = (meanDays, deviationDays);

        // One day plus a gamma delay, shared linearly between the whole days around it: a second difference of E[(k −
        // delay)⁺].
        double shape = Math.Pow((meanDays - 1) / deviationDays, 2);
        double rate = (meanDays - 1) / (deviationDays * deviationDays);
        generation =
        [
            .. Enumerable
                .Range(1, (int)(meanDays + (15 * deviationDays)))
                .Select(day => Math.Max(0, Shortfall(day) - (2 * Shortfall(day - 1)) + Shortfall(day - 2))),
        ];

        double Shortfall(int day) =>
            day <= 0 ? 0 : (day * Gamma.CDF(shape, rate, day)) - (shape / rate * Gamma.CDF(shape + 1, rate, day));
    }

    /// <summary>The generation time's mean.</summary>
    public double MeanDays { get; }

    /// <summary>Its standard deviation.</summary>
    public double DeviationDays { get; }

    /// <summary>
    /// The daily growth rate: the log of the last week's cases over the week before's, divided by 7. NaN if either has
    /// none.
    /// </summary>
    /// <param name="counts">New cases each day, up to the day in question.</param>
    public static double GrowthRate(ReadOnlySpan<double> counts) =>
        counts.Length >= 14
        && Math.Log(Sum(counts[^7..]) / Sum(counts[^14..^7])) / 7 is var rate
        && double.IsFinite(rate)
            ? rate
            : double.NaN;

    /// <summary>
    /// The estimate for the week that ends on the last day. Days before the first are taken to have had no cases.
    /// </summary>
    /// <param name="counts">New cases each day, up to the day in question.</param>
    public ReproductionEstimate Estimate(ReadOnlySpan<double> counts) => Posterior(counts, extraVariance: 0);

    /// <summary>
    /// The same mean as <see cref="Estimate"/>, for counts as surveillance reports them. The interval allows for their
    /// scatter beyond Poisson noise, and a series too short to hold its last week's infectors gets no estimate.
    /// </summary>
    /// <param name="counts">New cases each day, up to the day in question.</param>
    /// <param name="isWeekly">Whether they are weekly counts, each shared evenly over its days.</param>
    public ReproductionEstimate EstimateFromReports(ReadOnlySpan<double> counts, bool isWeekly = false) =>
        IsLongEnough(counts.Length) ? Posterior(counts, NoisyWeeks * Overdispersion.OfDays(counts, isWeekly)) : Unknown;

    /// <summary>Whether a series holds nearly all of its last week's infectors, at a steady level.</summary>
    internal bool IsLongEnough(int days)
    {
        double seen = 0;
        for (int day = Math.Max(0, days - WindowDays); day < days; day++)
        {
            seen += Sum(generation.AsSpan(0, Math.Min(day, generation.Length))) / WindowDays;
        }

        return seen >= LeastInfectorsSeen;
    }

    private ReproductionEstimate Posterior(ReadOnlySpan<double> counts, double extraVariance)
    {
        double infectiousness = 0;
        for (int day = counts.Length - WindowDays; day >= 1 && day < counts.Length; day++)
        {
            for (int lag = 1; lag <= Math.Min(day, generation.Length); lag++)
            {
                infectiousness += generation[lag - 1] * counts[day - lag];
            }
        }

        if (!(infectiousness >= 1))
        {
            return Unknown;
        }

        double shape = PriorShape + Sum(counts[^WindowDays..]);
        double rate = (1 / PriorScale) + infectiousness;

        // A gamma's squared coefficient of variation is 1 / shape, so this adds to it and keeps the mean.
        double widening = 1 + (shape * extraVariance);
        shape /= widening;
        rate /= widening;
        return new ReproductionEstimate(shape / rate, Quantile(0.025), Quantile(0.975));

        // Wilson and Hilferty's formula is within 0.001 % from a shape of 200, where the exact inverse grows slow.
        double Quantile(double level) =>
            shape < 200
                ? Gamma.InvCDF(shape, rate, level)
                : shape
                    / rate
                    * Math.Pow(1 - (1 / (9 * shape)) + (Normal.InvCDF(0, 1, level) / Math.Sqrt(9 * shape)), 3);
    }

    private static double Sum(ReadOnlySpan<double> values) => System.Numerics.Tensors.TensorPrimitives.Sum(values);
}
