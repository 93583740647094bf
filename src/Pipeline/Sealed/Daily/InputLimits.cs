using System.Numerics.Tensors;
using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// The range of each input column in training. A network has learnt nothing about values outside it, and its weights
/// for a column that never varied are still random, so inputs are held within it.
/// </summary>
internal sealed record InputLimits(float[] Lowest, float[] Highest)
{
    public static InputLimits Of(IEnumerable<Example> examples, int columns)
    {
        float[] lowest = [.. Enumerable.Repeat(FeatureSet.Limit, columns)];
        float[] highest = [.. Enumerable.Repeat(-FeatureSet.Limit, columns)];
        foreach (Example example in examples)
        {
            for (int first = 0; first < example.Input.Length; first += columns)
            {
                ReadOnlySpan<float> step = example.Input.AsSpan(first, columns);
                TensorPrimitives.Min(lowest, step, lowest);
                TensorPrimitives.Max(highest, step, highest);
            }
        }

        return new InputLimits(lowest, highest);
    }

    public InputLimits Including(InputLimits other) =>
        new([.. Lowest.Zip(other.Lowest, Math.Min)], [.. Highest.Zip(other.Highest, Math.Max)]);

    public float[] Hold(float[] input)
    {
        var held = new float[input.Length];
        for (int i = 0; i < held.Length; i++)
        {
            int column = i % Lowest.Length;
            held[i] = Math.Min(Math.Max(input[i], Lowest[column]), Highest[column]);
        }

        return held;
    }
}
