using FudanCcdc.Mechanistic.Reproduction;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>Growth rate and R on the last day of each period, from the reported and the fitted counts.</summary>
internal sealed record Transmission(
    DateOnly Start,
    ReproductionNumber Estimator,
    double[] Growth,
    double[] FittedGrowth,
    ReproductionEstimate[] Reproduction,
    double[] FittedReproduction
)
{
    public static Transmission Of(IFitResult result, ReproductionNumber estimator)
    {
        double[] fitted = result.Run.NewCases;

        // The estimators need every day, so the fit stands in for a day without a report.
        double[] reported = [.. result.Data.Counts.Zip(fitted, (count, fit) => double.IsNaN(count) ? fit : count)];
        return new Transmission(
            result.Data.Start,
            estimator,
            Growth: AtEachEnd(reported, ReproductionNumber.GrowthRate, double.NaN),
            FittedGrowth: AtEachEnd(fitted, ReproductionNumber.GrowthRate, double.NaN),
            Reproduction: AtEachEnd(
                reported,
                counts => estimator.EstimateFromReports(counts, result.Data.Period.IsWeek),
                ReproductionNumber.Unknown
            ),
            FittedReproduction: AtEachEnd(
                fitted,
                counts => estimator.IsLongEnough(counts.Length) ? estimator.Estimate(counts).Mean : double.NaN,
                double.NaN
            )
        );

        // Each estimate sees the counts up to its own day.
        T[] AtEachEnd<T>(double[] counts, Func<ReadOnlySpan<double>, T> estimate, T none) =>
            [
                .. Enumerable
                    .Range(0, counts.Length)
                    .Select(day => result.Data.EndsPeriod(day) ? estimate(counts.AsSpan(0, day + 1)) : none),
            ];
    }
}
