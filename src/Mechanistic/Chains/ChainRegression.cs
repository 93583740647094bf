using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FudanCcdc.Mechanistic.Fitting;

namespace FudanCcdc.Mechanistic.Chains;

/// <summary>Chosen curves, their sizes, and the weighted sum of squares that they explain.</summary>
internal sealed record Selection(int[] Atoms, double[] Sizes, double Explained)
{
    public static Selection None { get; } = new([], [], 0);
}

/// <summary>
/// Chooses the few curves of a dictionary whose sum, with positive sizes, is closest to a window of counts.
/// </summary>
internal sealed class ChainRegression : IDisposable
{
    private const int MostSweeps = 4;

    private readonly ChainCurves curves;
    private readonly double[] counts;
    private readonly double[] weights;
    private readonly double[] withCounts;
    private readonly double[] withItself;
    private readonly Dictionary<int, double[]> withAtom = [];

    /// <summary>A fit needs tens of arrays with an entry for each curve, so they are borrowed.</summary>
    private readonly List<double[]> borrowed = [];

    public ChainRegression(ChainCurves curves, ReadOnlySpan<double> counts, double[]? weights = null)
    {
        this.curves = curves;
        this.counts = counts.ToArray();
        this.weights = weights ?? CountNoise.Weights(counts);
        withCounts = Overlaps(Array.ConvertAll(this.counts, count => double.IsNaN(count) ? 0 : count));
        withItself = Sums(this.weights, squared: true);
    }

    /// <summary>The days or weeks in a curve.</summary>
    private int Length => counts.Length;

    /// <summary>
    /// Adds one curve, then swaps each in turn for the best alternative until none changes. A greedy first curve
    /// straddles two waves and no single swap frees it, so the search also starts from curves that fit the early days
    /// alone.
    /// </summary>
    public Selection Improve(Selection fewer)
    {
        Selection best = Sweep(Add(fewer.Atoms) ?? fewer);
        foreach (int days in fewer.Atoms.Length == 1 ? (int[])[7 * Length / 8, 5 * Length / 8] : [])
        {
            if (
                Add([BestForFirst(days)]) is Selection start
                && Sweep(start) is var other
                && other.Explained > best.Explained
            )
            {
                best = other;
            }
        }

        return best;
    }

    public double Deviance(Selection selection)
    {
        var fitted = new double[Length];
        foreach ((int atom, double size) in selection.Atoms.Zip(selection.Sizes))
        {
            TensorPrimitives.MultiplyAdd(curves[atom], size, fitted, fitted);
        }

        return counts
            .Zip(fitted, (count, expected) => double.IsNaN(count) ? 0 : CountNoise.Deviance(count, expected))
            .Sum();
    }

    public void Dispose() => borrowed.ForEach(sums => ArrayPool<double>.Shared.Return(sums));

    private Selection Sweep(Selection selection)
    {
        // Add appends, so dropping the first curve each time visits them all in turn.
        for (
            int swap = 0, unchanged = 1;
            swap < MostSweeps * selection.Atoms.Length && unchanged < selection.Atoms.Length;
            swap++
        )
        {
            Selection next = Add(selection.Atoms[1..]) ?? selection;
            unchanged = next.Explained > selection.Explained * (1 + 1e-9) ? 1 : unchanged + 1;
            selection = next.Explained >= selection.Explained * (1 - 1e-9) ? next : selection;
        }

        return selection;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestForFirst(int days)
    {
        double[] overlaps = Overlaps(Array.ConvertAll(counts[..days], count => double.IsNaN(count) ? 0 : count));
        double[] squares = Sums(weights.AsSpan(0, days), squared: true);
        (int best, double most) = (0, 0);
        for (int atom = 0; atom < curves.Count; atom++)
        {
            double explained = overlaps[atom] * overlaps[atom] / squares[atom];
            (best, most) = explained > most ? (atom, explained) : (best, most);
        }

        return best;
    }

    /// <summary>
    /// The best curve to add to at most two held ones, with all sizes refitted; null if none keeps them positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Selection? Add(int[] held)
    {
        // The inverse of the held curves' Gram matrix, [a b; b c], is zero where there is no curve.
        double[] first = held.Length > 0 ? WithAtom(held[0]) : withItself;
        double[] second = held.Length > 1 ? WithAtom(held[1]) : withItself;
        double g11 = held.Length > 0 ? withItself[held[0]] : 1;
        double g22 = held.Length > 1 ? withItself[held[1]] : 1;
        double g12 = held.Length > 1 ? first[held[1]] : 0;
        double determinant = (g11 * g22) - (g12 * g12);
        double a = held.Length > 0 ? g22 / determinant : 0;
        double b = -g12 / determinant;
        double c = held.Length > 1 ? g11 / determinant : 0;
        double y1 = held.Length > 0 ? withCounts[held[0]] : 0;
        double y2 = held.Length > 1 ? withCounts[held[1]] : 0;
        double size1 = (a * y1) + (b * y2);
        double size2 = (b * y1) + (c * y2);
        (int Atom, double Gain, double Size1, double Size2, double Size) best = (-1, 0, 0, 0, 0);
        for (int group = 0; group < curves.Count; group += Vector<double>.Count)
        {
            Vector<double> withFirst = new(first, group);
            Vector<double> withSecond = new(second, group);
            Vector<double> own = new(withItself, group);
            Vector<double> u1 = (a * withFirst) + (b * withSecond);
            Vector<double> u2 = (b * withFirst) + (c * withSecond);
            Vector<double> fresh = own - (withFirst * u1) - (withSecond * u2);
            Vector<double> overlap = new Vector<double>(withCounts, group) - (withFirst * size1) - (withSecond * size2);
            Vector<double> size = overlap / fresh;
            Vector<long> isPossible =
                Vector.GreaterThan(overlap, Vector<double>.Zero)
                & Vector.GreaterThan(overlap * overlap, best.Gain * fresh)
                & Vector.GreaterThan(fresh, 1e-6 * own)
                & Vector.LessThanOrEqual(u1 * size, new Vector<double>(size1))
                & Vector.LessThanOrEqual(u2 * size, new Vector<double>(size2));
            for (int lane = 0; isPossible != Vector<long>.Zero && lane < Vector<double>.Count; lane++)
            {
                if (isPossible[lane] != 0 && overlap[lane] * overlap[lane] > best.Gain * fresh[lane])
                {
                    double left1 = size1 - (u1[lane] * size[lane]);
                    double left2 = size2 - (u2[lane] * size[lane]);
                    best = (group + lane, overlap[lane] * size[lane], left1, left2, size[lane]);
                }
            }
        }

        return best.Atom < 0
            ? null
            : new Selection(
                [.. held, best.Atom],
                [.. ((double[])[best.Size1, best.Size2])[..held.Length], best.Size],
                (size1 * y1) + (size2 * y2) + best.Gain
            );
    }

    private double[] WithAtom(int atom) =>
        withAtom.TryGetValue(atom, out double[]? known) ? known : withAtom[atom] = Overlaps(curves[atom]);

    private double[] Overlaps(ReadOnlySpan<double> values)
    {
        Span<double> weighted = stackalloc double[values.Length];
        TensorPrimitives.Multiply(values, weights.AsSpan(0, values.Length), weighted);
        return Sums(weighted, squared: false);
    }

    private double[] Sums(ReadOnlySpan<double> factors, bool squared)
    {
        double[] sums = ArrayPool<double>.Shared.Rent(curves.Count);
        borrowed.Add(sums);
        curves.Sum(factors, sums, squared);
        return sums;
    }
}
