using FudanCcdc.Learning.Networks;
using static TorchSharp.torch;

namespace FudanCcdc.Learning.Training;

/// <summary>Examples packed for libtorch, in buffers that are reused. TorchSharp's DataLoader leaks in 0.102.2.</summary>
internal sealed class Batch(NetworkShape shape, int size, IReadOnlyList<float>? targetWeights)
{
    private readonly float[] weightOfTarget = targetWeights?.ToArray() ?? [.. Enumerable.Repeat(1f, shape.Targets)];
    private readonly float[] levels = [.. shape.Levels];
    private readonly float[] inputs = new float[size * shape.InputLength];
    private readonly float[] targets = new float[size * shape.Targets];
    private readonly float[] weights = new float[size * shape.Targets];

    public ReadOnlySpan<float> Inputs => inputs;

    public void Fill(ExampleSampler sampler, Random random)
    {
        for (int row = 0; row < size; row++)
        {
            Example example = sampler.Draw(random);
            example.Input.CopyTo(inputs, row * shape.InputLength);
            for (int target = 0, at = row * weightOfTarget.Length; target < weightOfTarget.Length; target++, at++)
            {
                bool known = !float.IsNaN(example.Targets[target]);
                (targets[at], weights[at]) = known ? (example.Targets[target], weightOfTarget[target]) : (0, 0);
            }
        }
    }

    /// <summary>The weighted mean pinball loss over the known targets, or their squared error if there is one level.</summary>
    public Tensor Loss(TorchNetwork network)
    {
        Tensor error = tensor(targets, [size, shape.Targets, 1]) - network.Forward(tensor(inputs, [size, shape.Steps, shape.Inputs]));
        Tensor weight = tensor(weights, [size, shape.Targets, 1]) / Math.Max(1e-6f, System.Numerics.Tensors.TensorPrimitives.Sum(weights) * levels.Length);

        // The pinball loss is error × (level − [error < 0]); the second factor is constant almost everywhere.
        Tensor slope = levels.Length == 1 ? error * weight : error.detach().sign().mul_(0.5f).add_(tensor(levels) - 0.5f).mul_(weight);
        return error.flatten().dot(slope.flatten());
    }
}
