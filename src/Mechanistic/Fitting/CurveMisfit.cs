using System.Runtime.CompilerServices;

namespace FudanCcdc.Mechanistic.Fitting;

/// <summary>What a fit of cumulative confirmed cases J minimises.</summary>
public enum CurveObjective
{
    /// <summary>‖J − data‖₂, as in the Iran and external-source papers.</summary>
    L2,

    /// <summary>
    /// The Singapore paper's ω‖J − data‖₂ / ‖data‖₂ + ‖max(J − data, 0)‖₁,ₜ / ‖data‖₁,ₜ. It gives neither ω nor the
    /// norm ‖·‖₁,ₜ; here ω is 1 and the norm weighs day t by t, since the paper wants recent days to count for more.
    /// </summary>
    Penalised,

    /// <summary>The negative binomial deviance of daily counts, whose errors are close to independent.</summary>
    Counts,
}

/// <summary>Daily counts to fit a cumulative curve to.</summary>
/// <param name="Counts">New cases each day, from day 0; NaN for a day without a report.</param>
/// <param name="CasesBefore">Cases confirmed before the first count.</param>
public sealed record CaseCurve(IReadOnlyList<double> Counts, double CasesBefore = 0)
{
    /// <summary>
    /// For each day, whether its count is only a share of a later report, such as a week's. The model is compared with
    /// that report as a whole. It is empty if every count is a report.
    /// </summary>
    internal bool[] InLaterReport { get; init; } = [];
}

/// <summary>
/// Turns a model's cumulative curve into residuals whose sum of squares is the objective (for L2, its square).
/// </summary>
internal sealed class CurveMisfit
{
    private readonly double[] counts;
    private readonly double[] totals;
    private readonly bool[] inLaterReport;
    private readonly double casesBefore;
    private readonly bool wholeOutbreak;
    private readonly int firstKnown;
    private readonly double norm;
    private readonly double timeWeightedNorm;

    /// <summary>
    /// With <paramref name="wholeOutbreak"/>, the curve must explain the earlier cases too; otherwise only its rise
    /// counts.
    /// </summary>
    public CurveMisfit(CaseCurve data, bool wholeOutbreak)
    {
        (counts, casesBefore, this.wholeOutbreak) = ([.. data.Counts], data.CasesBefore, wholeOutbreak);
        firstKnown = Array.FindIndex(counts, count => !double.IsNaN(count));
        inLaterReport = [.. counts.Select((_, day) => data.InLaterReport.ElementAtOrDefault(day))];
        LongReports.Gather(counts, inLaterReport, left: double.NaN);
        double total = casesBefore;
        totals = Array.ConvertAll(counts, count => double.IsNaN(count) ? 0 : total += count);
        norm = 1e-9 + Math.Sqrt(totals.Sum(value => value * value));
        timeWeightedNorm = 1e-9 + totals.Select((value, day) => value * (day + 1)).Sum();
        Known = counts.Count(count => !double.IsNaN(count));
    }

    public int Days => counts.Length;

    public int Known { get; }

    /// <summary>
    /// One for each day, and one for the cases before. A curve has as many entries: the eve of day 0 comes first.
    /// </summary>
    public int Length => counts.Length + 1;

    /// <summary>What to add to the model's J so that it is on the data's scale.</summary>
    public double Offset(ReadOnlySpan<double> curve) => wholeOutbreak ? 0 : casesBefore - curve[firstKnown];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residuals(ReadOnlySpan<double> curve, CurveObjective objective, Span<double> residuals)
    {
        double total = curve[firstKnown] + Offset(curve);
        residuals[Days] = objective == CurveObjective.Counts ? DevianceResidual(casesBefore, total) : 0;
        double carried = 0;
        for (int day = 0; day < Days; day++)
        {
            double expected = carried + Math.Max(0, curve[day + 1] - curve[day]);
            carried = inLaterReport[day] ? expected : 0;
            residuals[day] =
                double.IsNaN(counts[day]) ? 0
                : objective == CurveObjective.Counts ? DevianceResidual(counts[day], expected)
                : (total += expected) - totals[day];
        }

        if (objective == CurveObjective.Penalised)
        {
            double distance = 1e-12 + Math.Sqrt(LinearAlgebra.Dot(residuals, residuals));
            for (int day = 0; day < Days; day++)
            {
                double error = residuals[day];
                residuals[day] = Math.CopySign(
                    Math.Sqrt(
                        (error * error / (distance * norm)) + (Math.Max(error, 0) * (day + 1) / timeWeightedNorm)
                    ),
                    error
                );
            }
        }
    }

    public double Loss(ReadOnlySpan<double> curve, CurveObjective objective)
    {
        var residuals = new double[Length];
        Residuals(curve, objective, residuals);
        return LinearAlgebra.Dot(residuals, residuals);
    }

    private static double DevianceResidual(double observed, double expected) =>
        Math.CopySign(Math.Sqrt(CountNoise.Deviance(observed, expected)), expected - observed);
}
