using System.Numerics.Tensors;

namespace FudanCcdc.Learning.Networks;

/// <summary>
/// Trained networks whose quantiles are averaged. Prediction repeats <see cref="TorchNetwork"/> in managed code, so
/// that it needs no libtorch and an input's result never depends on what else is in a batch. It is thread-safe.
/// </summary>
public sealed class QuantileEnsemble
{
    private readonly (int Rows, int Columns)[] blocks;

    internal QuantileEnsemble(NetworkShape shape, IReadOnlyList<float[]> members) => (Shape, Members, blocks) = (shape, members, shape.Blocks());

    /// <summary>The sizes of each member.</summary>
    public NetworkShape Shape { get; }

    internal IReadOnlyList<float[]> Members { get; }

    /// <summary>The quantiles of each target in turn, each set in ascending order.</summary>
    /// <param name="input">One example, step after step.</param>
    public float[] Predict(ReadOnlySpan<float> input)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(input.Length, Shape.InputLength);
        float[] mean = new float[Shape.Outputs], output = new float[Shape.Outputs], quantiles = new float[Shape.Outputs], scales = [.. Shape.TargetScales];
        foreach (float[] member in Members)
        {
            Forward(member, input, output);
            QuantileHead.Order(output, scales, quantiles);
            TensorPrimitives.MultiplyAdd(quantiles, 1f / Members.Count, mean, mean);
        }

        for (int i = 0, levels = Shape.Levels.Count; i < mean.Length; i++)
        {
            quantiles[i] = mean[(i % levels * scales.Length) + (i / levels)];
        }

        return quantiles;
    }

    private static void AddProduct(ReadOnlySpan<float> matrix, ReadOnlySpan<float> vector, Span<float> result)
    {
        for (int row = 0; row < result.Length; row++)
        {
            result[row] += TensorPrimitives.Dot(matrix.Slice(row * vector.Length, vector.Length), vector);
        }
    }

    private void Forward(float[] weights, ReadOnlySpan<float> input, Span<float> output)
    {
        int units = Shape.Hidden;
        Span<float> gates = new float[4 * units], cell = new float[units], summary = new float[units + Shape.Inputs], dense = new float[Shape.Dense];
        Span<float> hidden = summary[..units], inputGate = gates[..units], forgetGate = gates.Slice(units, units);
        Span<float> candidate = gates.Slice(2 * units, units), outputGate = gates[(3 * units)..];
        for (int step = 0; step < Shape.Steps; step++)
        {
            TensorPrimitives.Add(Block(weights, 2), Block(weights, 3), gates);
            AddProduct(Block(weights, 0), input.Slice(step * Shape.Inputs, Shape.Inputs), gates);
            AddProduct(Block(weights, 1), hidden, gates);
            TensorPrimitives.Sigmoid(gates[..(2 * units)], gates[..(2 * units)]);
            TensorPrimitives.Tanh(candidate, candidate);
            TensorPrimitives.Sigmoid(outputGate, outputGate);
            TensorPrimitives.Multiply(cell, forgetGate, cell);
            TensorPrimitives.MultiplyAdd(inputGate, candidate, cell, cell);
            TensorPrimitives.Tanh(cell, hidden);
            TensorPrimitives.Multiply(hidden, outputGate, hidden);
        }

        input[^Shape.Inputs..].CopyTo(summary[units..]);
        Block(weights, 5).CopyTo(dense);
        AddProduct(Block(weights, 4), summary, dense);
        TensorPrimitives.Max(dense, 0f, dense);
        Block(weights, 7).CopyTo(output);
        AddProduct(Block(weights, 6), dense, output);
    }

    private ReadOnlySpan<float> Block(float[] weights, int index)
    {
        int offset = 0;
        for (int i = 0; i < index; i++)
        {
            offset += blocks[i].Rows * blocks[i].Columns;
        }

        return weights.AsSpan(offset, blocks[index].Rows * blocks[index].Columns);
    }
}
