using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Renewal;
using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>R on one date of infection, and the daily growth rate that it would lead to.</summary>
internal readonly record struct ReproductionRow(
    DateOnly Date,
    LogEstimate Reproduction,
    Basis Basis,
    double Growth,
    double GrowthLow,
    double GrowthHigh
)
{
    /// <summary>Negative where infections fall: they then halve in so many days.</summary>
    public double DoublingDays => DaysToDouble(Growth);

    /// <summary>Whether the 95 % interval of R lies wholly on one side of 1.</summary>
    public bool HasDirection => GrowthLow > 0 || GrowthHigh < 0;

    public static double DaysToDouble(double growth) => Math.Log(2) / growth;
}

/// <summary>One location's R through time. Every R that the jobs give comes from here.</summary>
internal sealed record ReproductionFit(RenewalSeries Series, ReproductionCurve Curve)
{
    /// <summary>Standard normal deviates that stand for equally likely values of R.</summary>
    private static readonly double[] Strata =
    [
        .. Enumerable.Range(0, 21).Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / 21)),
    ];

    /// <summary>The last day of each period, from that of the first case.</summary>
    public ReproductionRow[] Rows => field ??= [.. Dates().Select(On).OfType<ReproductionRow>()];

    /// <summary>Null without a series.</summary>
    /// <param name="series">The reports.</param>
    /// <param name="disease">Its delays.</param>
    /// <param name="newestOnly">Whether a long series is wanted only for its last months.</param>
    public static ReproductionFit? Of(RenewalSeries? series, NaturalHistory disease, bool newestOnly = false) =>
        series is null ? null : new ReproductionFit(series, ReproductionCurve.Of(series.Data, disease, newestOnly));

    /// <summary>Null outside the fit.</summary>
    public ReproductionRow? On(DateOnly date)
    {
        if (Curve.On(date.DaysAfter(Series.Start)) is not (LogEstimate reproduction, Basis basis))
        {
            return null;
        }

        GenerationTime generation = Curve.Disease.Generation;
        return new ReproductionRow(
            date,
            reproduction,
            basis,
            generation.GrowthRateAt(reproduction.Median),
            generation.GrowthRateAt(reproduction.Low95),
            generation.GrowthRateAt(reproduction.High95)
        );
    }

    /// <summary>The chance that no more cases follow from those so far, if R stays as it last was.</summary>
    public double ChanceOver()
    {
        NaturalHistory disease = Curve.Disease;
        double[] cases = Series.Cases[
            ^Math.Min(Series.Cases.Length, Series.Data.SharesIn.Length + (3 * disease.Generation.Length))..
        ];

        // A day without a report may hide any number of cases.
        double[] shares =
        [
            .. Enumerable.Range(0, cases.Length).Select(age => double.IsNaN(cases[^(age + 1)]) ? 0 : ShareIn(age)),
        ];
        return EndOfOutbreak.ChanceOver(
            Array.ConvertAll(cases, count => double.MaxNumber(count, 0)),
            disease.Generation,
            Array.ConvertAll(Strata, Rows[^1].Reproduction.At),
            disease.Dispersion,
            shares.AsSpan(0, 1 + Array.FindLastIndex(shares, share => share < 1))
        );

        double ShareIn(int age) => age < Series.Data.SharesIn.Length ? Series.Data.SharesIn[age] : 1;
    }

    private DateOnly[] Dates()
    {
        DateOnly fitted = Series.Start.AddDays(Curve.Stretches[^1].First);
        DateOnly first = fitted > Series.FirstCase ? fitted : Series.FirstCase;
        return Series.Period.Ends(first, 1 + Series.Period.Between(first, Series.End));
    }
}
