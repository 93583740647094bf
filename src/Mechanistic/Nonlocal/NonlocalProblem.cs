using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FudanCcdc.Mechanistic.Fitting;

namespace FudanCcdc.Mechanistic.Nonlocal;

/// <summary>The misfit of a nonlocal run to reported counts, plus the priors.</summary>
internal sealed class NonlocalProblem(NonlocalParameters layout, NonlocalPath path) : ILeastSquaresProblem
{
    private readonly double[] observed = new double[path.Days.Length];
    private readonly double[] residuals = new double[path.Days.Length];
    private readonly double[] weights = new double[path.Days.Length];
    private readonly double[] columns = new double[layout.Count * path.Days.Length];
    private bool[] inLaterReport = [];
    private NonlocalObjective objective;
    private double cumulativeWeight;

    public double[] Lower => layout.Lower;

    public double[] Upper => layout.Upper;

    /// <summary><paramref name="shared"/> is as <see cref="CaseCurve.InLaterReport"/>.</summary>
    public void Observe(ReadOnlySpan<double> counts, bool[] shared, NonlocalObjective loss)
    {
        objective = loss;
        inLaterReport = shared;
        counts.CopyTo(observed);
        LongReports.Gather(observed, shared, left: double.NaN);
        double total = 0;
        for (int t = 0; t < observed.Length; t++)
        {
            total += double.IsNaN(observed[t]) ? 0 : observed[t];
            observed[t] = loss == NonlocalObjective.Counts || double.IsNaN(observed[t]) ? observed[t] : total;
        }

        // Objective (3.1) has no unit of noise to set against the priors; this one leaves them a light touch.
        cumulativeWeight = 1 / (1 + (0.02 * Math.Sqrt(total)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Loss(ReadOnlySpan<double> x)
    {
        path.Run(x);
        double total = 0;
        double carried = 0;
        double loss = layout.Penalty(x);
        for (int t = 0; t < observed.Length; t++)
        {
            double expected = carried + path.Days[t].NewConfirmed;
            carried = t < inLaterReport.Length && inLaterReport[t] ? expected : 0;
            if (double.IsNaN(observed[t]))
            {
                (weights[t], residuals[t]) = (0, 0);
            }
            else if (objective == NonlocalObjective.Counts)
            {
                weights[t] = 1 / Math.Sqrt(CountNoise.Variance(expected));
                residuals[t] = (expected - observed[t]) * weights[t];
                loss += CountNoise.Deviance(observed[t], expected);
            }
            else
            {
                weights[t] = cumulativeWeight;
                residuals[t] = ((total += expected) - observed[t]) * cumulativeWeight;
                loss += residuals[t] * residuals[t];
            }
        }

        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearise(ReadOnlySpan<double> x, Span<double> curvature, Span<double> gradient)
    {
        path.Differentiate(columns);
        for (int i = 0; i < layout.Count; i++)
        {
            Span<double> column = columns.AsSpan(i * observed.Length, observed.Length);
            LongReports.Gather(column, inLaterReport, left: 0);
            TensorPrimitives.Multiply(column, weights, column);
            if (objective == NonlocalObjective.Cumulative)
            {
                double total = 0;
                for (int t = 0; t < column.Length; t++)
                {
                    column[t] = double.IsNaN(observed[t]) ? 0 : total += column[t];
                }
            }
        }

        LinearAlgebra.NormalEquations(columns, residuals, curvature, gradient);
        layout.AddPenalty(x, curvature, gradient);
    }
}
