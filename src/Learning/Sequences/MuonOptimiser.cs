using System.Numerics.Tensors;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using TorchSharp.Modules;
using Tensor = TorchSharp.torch.Tensor;

namespace FudanCcdc.Learning.Sequences;

/// <summary>
/// Muon (Jordan et al. 2024), which TorchSharp lacks: each hidden matrix moves along its momentum with all singular values
/// set to about 1. It reaches a lower loss than AdamW in as many batches. Biases and the last layer use AdamW.
/// </summary>
internal sealed class MuonOptimiser
{
    private const float Momentum = 0.9f;

    /// <summary>Makes a step about as large as AdamW's, so that one learning rate serves both.</summary>
    private const double SizeOfAdamStep = 0.2;

    /// <summary>The Newton-Schulz iteration X ← a·X + (b·A + c·A²)·X, where A = X·Xᵀ.</summary>
    private const int Iterations = 4;
    private const float Linear = 3.4445f;
    private const float Cubic = -4.775f;
    private const float Quintic = 2.0315f;

    private readonly Parameter[] matrices;
    private readonly Parameter[] others;
    private readonly float[][] momenta;
    private readonly FlatAdamW adam;
    private readonly double weightDecay;

    /// <param name="parameters">In the order of <see cref="WeightBlock"/>.</param>
    /// <param name="weightDecay">As AdamW's.</param>
    public MuonOptimiser(Parameter[] parameters, double weightDecay)
    {
        this.weightDecay = weightDecay;
        ILookup<bool, Parameter> byKind = parameters
            .Index()
            .ToLookup(block => block.Item.dim() == 2 && block.Index != (int)WeightBlock.Output, block => block.Item);
        matrices = [.. byKind[true]];
        others = [.. byKind[false]];
        momenta = Array.ConvertAll(matrices, matrix => new float[matrix.numel()]);
        adam = new FlatAdamW(others, weightDecay);
    }

    private IEnumerable<float[]> State => momenta.Concat(adam.State);

    public float[] Save() => [.. State.SelectMany(block => block)];

    /// <summary>Goes on from what <see cref="Save"/> gave, unless that is empty.</summary>
    public void Restore(ReadOnlySpan<float> saved, int steps)
    {
        adam.Steps = steps;
        foreach (float[] block in saved.IsEmpty ? [] : State)
        {
            saved[..block.Length].CopyTo(block);
            saved = saved[block.Length..];
        }
    }

    /// <summary>As <see cref="FlatAdamW.Step"/>.</summary>
    public void Step(Tensor outputs, Tensor outputGradient, double learningRate)
    {
        if (
            FlatAdamW.Gradients(outputs, outputGradient, [.. matrices, .. others])
            is not
            (Tensor[] gradients, float clip)
        )
        {
            return;
        }

        adam.Apply(gradients[matrices.Length..], clip, learningRate);
        for (int index = 0; index < matrices.Length; index++)
        {
            // Nesterov's look-ahead takes the place of the gradient.
            Span<float> gradient = gradients[index].Floats();
            TensorPrimitives.Multiply(gradient, clip, gradient);
            TensorPrimitives.MultiplyAdd(momenta[index], Momentum, gradient, momenta[index]);
            TensorPrimitives.MultiplyAdd(momenta[index], Momentum, gradient, gradient);

            Span<float> weights = matrices[index].Floats();
            double stride = learningRate * SizeOfAdamStep * Math.Sqrt(matrices[index].shape.Max());
            TensorPrimitives.Multiply(weights, (float)(1 - (learningRate * weightDecay)), weights);
            TensorPrimitives.MultiplyAdd(Orthogonalised(gradients[index]).Floats(), (float)-stride, weights, weights);
        }
    }

    /// <summary>Nearly the same matrix with singular values of 1.</summary>
    internal static Tensor Orthogonalised(Tensor matrix)
    {
        bool isTall = matrix.shape[0] > matrix.shape[1];

        // TorchSharp does not keep a scalar alive during a call, so one that is not held here may be freed under it.
        using TorchSharp.Scalar norm = Math.Max(float.Epsilon, TensorPrimitives.Norm<float>(matrix.Floats()));
        Tensor wide = (isTall ? matrix.t() : matrix).div(norm);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Tensor gram = wide.mm(wide.t());
            wide = wide.addmm(gram.addmm(gram, gram, Cubic, Quintic), wide, Linear, 1);
        }

        return (isTall ? wide.t() : wide).contiguous();
    }
}
