using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FudanCcdc.Mechanistic.Chains;

/// <summary>Curves of one length, laid out so that one vector instruction serves several of them.</summary>
internal sealed class ChainCurves
{
    private static readonly int Lanes = Vector<double>.Count;

    private readonly double[] byCurve;

    /// <summary>For each group of as many curves as a vector has lanes, their values day by day.</summary>
    private readonly Vector<double>[] byGroup;

    /// <param name="curves">One after another.</param>
    /// <param name="length">The days or weeks in each.</param>
    public ChainCurves(double[] curves, int length)
    {
        byCurve = curves;
        Length = length;
        Count = ((curves.Length / length) + Lanes - 1) / Lanes * Lanes;
        byGroup = new Vector<double>[Count / Lanes * length];
        Span<double> lanes = MemoryMarshal.Cast<Vector<double>, double>(byGroup.AsSpan());
        for (int index = 0; index < curves.Length; index++)
        {
            (int curve, int day) = Math.DivRem(index, length);
            lanes[(((curve / Lanes * length) + day) * Lanes) + (curve % Lanes)] = curves[index];
        }
    }

    public int Length { get; }

    /// <summary>The number of curves, filled up to whole vectors with ones that are zero throughout.</summary>
    public int Count { get; }

    public ReadOnlySpan<double> this[int curve] => byCurve.AsSpan(curve * Length, Length);

    /// <summary>For each curve, Σ factor · value over its first days, or Σ factor · value².</summary>
    /// <remarks>
    /// Four partial sums do not wait for one another. Their order is that of <see cref="Fitting.LinearAlgebra.Dot"/>,
    /// and is kept because the last bit can decide between two chains, and so change a stored model's inputs.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<double> factors, Span<double> sums, bool squared = false)
    {
        Span<Vector<double>> groups = MemoryMarshal.Cast<double, Vector<double>>(sums[..Count]);
        for (int group = 0; group < groups.Length; group++)
        {
            ReadOnlySpan<Vector<double>> days = byGroup.AsSpan(group * Length, factors.Length);
            Vector<double> first = default,
                second = default,
                third = default,
                fourth = default;
            int day = 0;
            for (; day + 3 < days.Length; day += 4)
            {
                first += Term(days[day], factors[day], squared);
                second += Term(days[day + 1], factors[day + 1], squared);
                third += Term(days[day + 2], factors[day + 2], squared);
                fourth += Term(days[day + 3], factors[day + 3], squared);
            }

            Vector<double> sum = (first + second) + (third + fourth);
            for (; day < days.Length; day++)
            {
                sum += Term(days[day], factors[day], squared);
            }

            groups[group] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Term(Vector<double> values, double factor, bool squared) =>
        (squared ? values * values : values) * factor;
}
