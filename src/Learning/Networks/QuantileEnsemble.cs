using System.Numerics.Tensors;

namespace FudanCcdc.Learning.Networks;

/// <summary>
/// Trained networks whose quantiles are averaged. Prediction repeats <see cref="TorchNetwork"/> in managed code, so
/// that it needs no libtorch and an input's result never depends on what else is in a batch. It is thread-safe.
/// </summary>
public sealed class QuantileEnsemble
{
    private ManagedNetwork[]? networks;

    internal QuantileEnsemble(NetworkShape shape, IReadOnlyList<float[]> members) =>
        (Shape, Members) = (shape, members);

    /// <summary>The sizes of each member.</summary>
    public NetworkShape Shape { get; }

    internal IReadOnlyList<float[]> Members { get; }

    internal ManagedNetwork[] Networks =>
        networks ??= [.. Members.Select(weights => new ManagedNetwork(Shape, weights))];

    /// <summary>Some of its members, which share its unpacked weights.</summary>
    internal QuantileEnsemble Part(Range members) =>
        new(Shape, Members.ToArray()[members]) { networks = Networks[members] };

    /// <summary>The quantiles of each target in turn, each set in ascending order.</summary>
    /// <param name="input">One example: step after step, then its context.</param>
    public float[] Predict(ReadOnlySpan<float> input)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(input.Length, Shape.InputLength);
        var mean = new float[Shape.Outputs];
        foreach (ManagedNetwork network in Networks)
        {
            TensorPrimitives.MultiplyAdd(network.Quantiles(network.Summarize(input)), 1f / Members.Count, mean, mean);
        }

        var byTarget = new float[Shape.Outputs];
        int levels = Shape.Levels.Count;
        for (int i = 0; i < mean.Length; i++)
        {
            byTarget[i] = mean[(i % levels * Shape.Targets) + (i / levels)];
        }

        return byTarget;
    }
}
