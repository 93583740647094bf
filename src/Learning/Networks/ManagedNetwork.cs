using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FudanCcdc.Learning.Networks;

/// <summary>One member in managed code: <see cref="TorchNetwork"/> without libtorch. It is thread-safe.</summary>
internal sealed class ManagedNetwork
{
    private readonly NetworkShape shape;
    private readonly float[] scales;

    /// <summary>The blocks of <see cref="NetworkShape.Blocks"/>, each stored by columns.</summary>
    private readonly float[][] blocks;

    /// <summary>The sum of the LSTM's two biases.</summary>
    private readonly float[] gateBias;

    public ManagedNetwork(NetworkShape shape, float[] weights)
    {
        this.shape = shape;
        scales = [.. shape.TargetScales];
        int offset = 0;
        blocks = Array.ConvertAll(shape.Blocks(), block =>
        {
            var columns = new float[block.Rows * block.Columns];
            for (int i = 0; i < columns.Length; i++)
            {
                columns[(i % block.Columns * block.Rows) + (i / block.Columns)] = weights[offset++];
            }

            return columns;
        });
        gateBias = new float[blocks[2].Length];
        for (int gate = 0; gate < gateBias.Length; gate++)
        {
            gateBias[gate] = blocks[2][gate] + blocks[3][gate];
        }
    }

    /// <summary>The dense layer's weights and bias, then the output layer's. Matrices are stored by columns.</summary>
    public float[][] Head => blocks[4..];

    /// <summary>Runs the LSTM, and returns the dense layer's input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Summarize(ReadOnlySpan<float> input)
    {
        int units = shape.Hidden;
        var summary = new float[shape.SummaryLength];
        Span<float> gates = stackalloc float[4 * units];
        Span<float> cell = stackalloc float[units];
        Span<float> hidden = summary.AsSpan(0, units);
        for (int step = 0; step < shape.Steps; step++)
        {
            gateBias.CopyTo(gates);
            AddProduct(blocks[0], input.Slice(step * shape.Inputs, shape.Inputs), gates);
            AddProduct(blocks[1], hidden, gates);
            Advance(gates, cell, hidden);
        }

        input[((shape.Steps - 1) * shape.Inputs)..].CopyTo(summary.AsSpan(units));
        return summary;
    }

    /// <summary>Ordered quantiles, level by level, each level holding every target.</summary>
    public float[] Quantiles(ReadOnlySpan<float> summary)
    {
        float[] dense = new float[shape.Dense];
        float[] outputs = new float[shape.Outputs];
        float[] quantiles = new float[shape.Outputs];
        RunHead(Head, summary, dense, outputs);
        QuantileHead.Order(outputs, scales, quantiles);
        return quantiles;
    }

    /// <summary>The last two layers, with weights laid out as in <see cref="Head"/>.</summary>
    public static void RunHead(float[][] head, ReadOnlySpan<float> summary, Span<float> dense, Span<float> outputs)
    {
        head[1].CopyTo(dense);
        AddProduct(head[0], summary, dense);
        foreach (ref float unit in dense)
        {
            unit = Math.Max(unit, 0);
        }

        head[3].CopyTo(outputs);
        AddProduct(head[2], dense, outputs);
    }

    /// <summary>One step of the cell, from the gates i, f, g and o.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Advance(ReadOnlySpan<float> gates, Span<float> cell, Span<float> hidden)
    {
        int units = cell.Length;
        int unit = 0;
        for (; unit <= units - Vector<float>.Count; unit += Vector<float>.Count)
        {
            Vector<float> kept = Sigmoid(new Vector<float>(gates[(units + unit)..])) * new Vector<float>(cell[unit..]);
            Vector<float> added =
                Sigmoid(new Vector<float>(gates[unit..])) * Tanh(new Vector<float>(gates[((2 * units) + unit)..]));
            (kept + added).CopyTo(cell[unit..]);
            (Sigmoid(new Vector<float>(gates[((3 * units) + unit)..])) * Tanh(kept + added)).CopyTo(hidden[unit..]);
        }

        for (; unit < units; unit++)
        {
            cell[unit] =
                (Sigmoid(gates[units + unit]) * cell[unit]) + (Sigmoid(gates[unit]) * Tanh(gates[(2 * units) + unit]));
            hidden[unit] = Sigmoid(gates[(3 * units) + unit]) * Tanh(cell[unit]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Sigmoid(Vector<float> x) => Vector<float>.One / (Vector<float>.One + Vector.Exp(-x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Tanh(Vector<float> x) => (2 * Sigmoid(2 * x)) - Vector<float>.One;

    private static float Sigmoid(float x) => 1 / (1 + MathF.Exp(-x));

    private static float Tanh(float x) => (2 * Sigmoid(2 * x)) - 1;

    /// <summary>
    /// Adds a matrix times a vector. The matrix is stored by columns, so that a vector register holds several rows'
    /// sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProduct(ReadOnlySpan<float> columns, ReadOnlySpan<float> vector, Span<float> result)
    {
        int rows = result.Length;
        int lanes = Vector<float>.Count;
        int row = 0;
        ref float matrix = ref MemoryMarshal.GetReference(columns[..(rows * vector.Length)]);
        for (; row <= rows - (4 * lanes); row += 4 * lanes)
        {
            Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(result.Slice(row, 4 * lanes));
            (Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) = (sums[0], sums[1], sums[2], sums[3]);
            for (int column = 0, at = row; column < vector.Length; column++, at += rows)
            {
                var value = new Vector<float>(vector[column]);
                a += Vector.LoadUnsafe(ref matrix, (nuint)at) * value;
                b += Vector.LoadUnsafe(ref matrix, (nuint)(at + lanes)) * value;
                c += Vector.LoadUnsafe(ref matrix, (nuint)(at + (2 * lanes))) * value;
                d += Vector.LoadUnsafe(ref matrix, (nuint)(at + (3 * lanes))) * value;
            }

            (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        }

        for (; row <= rows - lanes; row += lanes)
        {
            var sum = new Vector<float>(result[row..]);
            for (int column = 0, at = row; column < vector.Length; column++, at += rows)
            {
                sum += Vector.LoadUnsafe(ref matrix, (nuint)at) * vector[column];
            }

            sum.CopyTo(result[row..]);
        }

        for (; row < rows; row++)
        {
            float sum = result[row];
            for (int column = 0; column < vector.Length; column++)
            {
                sum += columns[(column * rows) + row] * vector[column];
            }

            result[row] = sum;
        }
    }
}
