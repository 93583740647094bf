using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FudanCcdc.Learning.Networks;

namespace FudanCcdc.Learning.Training;

/// <summary>
/// Adapts a member's last two layers to new examples, with its LSTM frozen. It is Adam on the pinball loss in managed
/// code, so that a forecast that adapts needs no libtorch.
/// </summary>
internal sealed class HeadTuner
{
    private const float MeanDecay = 0.9f;
    private const float SquareDecay = 0.99f;

    /// <summary>Large, so that a weight whose gradient is mostly nothing does not move as fast as the others.</summary>
    private const float Epsilon = 1e-4f;

    private readonly NetworkShape shape;
    private readonly PinballLoss loss;

    private readonly float[][] head;
    private readonly float[][] gradients;
    private readonly float[][] means;
    private readonly float[][] squares;

    private HeadTuner(NetworkShape shape, ManagedNetwork network)
    {
        this.shape = shape;
        loss = new PinballLoss(shape);
        head = Array.ConvertAll(network.Head, block => block.ToArray());
        gradients = Zeros();
        means = Zeros();
        squares = Zeros();
    }

    public static QuantileEnsemble Tune(
        QuantileEnsemble ensemble,
        IReadOnlyList<Example> examples,
        TrainingOptions options
    )
    {
        var members = new float[ensemble.Members.Count][];
        ManagedNetwork[] networks = ensemble.Networks;
        var sampler = new ExampleSampler(examples);
        // Members that ran all at once would each hold their gradients.
        var cores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, members.Length, cores, member =>
        {
            var tuner = new HeadTuner(ensemble.Shape, networks[member]);
            tuner.Run(networks[member], sampler, options, Trainer.MemberRandom(options.Seed, member));
            members[member] = tuner.Into(ensemble.Members[member]);
        });
        return new QuantileEnsemble(ensemble.Shape, members);
    }

    private float[][] Zeros() => Array.ConvertAll(head, block => new float[block.Length]);

    private void Run(ManagedNetwork network, ExampleSampler sampler, TrainingOptions options, Random random)
    {
        var summaries = new Dictionary<Example, float[]>(ReferenceEqualityComparer.Instance);
        var blurred = new float[shape.SummaryLength];
        float[] targetWeights = [.. options.TargetWeights ?? Enumerable.Repeat(1f, shape.Targets)];
        TensorPrimitives.Divide(
            targetWeights,
            targetWeights.Sum() * shape.Levels.Count * options.BatchSize,
            targetWeights
        );
        for (int step = 1; step <= options.Steps; step++)
        {
            Array.ForEach(gradients, block => Array.Clear(block));
            for (int drawn = 0; drawn < options.BatchSize; drawn++)
            {
                Example example = sampler.Draw(random);
                if (!summaries.TryGetValue(example, out float[]? summary))
                {
                    summary = network.Summarize(example.Input);
                    summaries[example] = summary;
                }

                summary.CopyTo(blurred, 0);
                Batch.Blur(blurred.AsSpan(^shape.Context), options.ContextNoise, random);
                AddGradient(blurred, example.Targets, targetWeights);
            }

            double rate = options.LearningRate * Trainer.Schedule((step - 0.5) / options.Steps);
            double correction = Math.Sqrt(1 - Math.Pow(SquareDecay, step)) / (1 - Math.Pow(MeanDecay, step));
            for (int block = 0; block < head.Length; block++)
            {
                Update(block, (float)(rate * correction));
            }
        }
    }

    private void AddGradient(float[] summary, float[] targets, float[] targetWeights)
    {
        Span<float> dense = stackalloc float[shape.Dense];
        Span<float> outputs = stackalloc float[shape.Outputs];
        Span<float> truth = stackalloc float[shape.Targets];
        Span<float> weights = stackalloc float[shape.Targets];
        for (int target = 0; target < truth.Length; target++)
        {
            bool known = !float.IsNaN(targets[target]);
            truth[target] = known ? targets[target] : 0;
            weights[target] = known ? targetWeights[target] : 0;
        }

        Span<float> outputSlope = stackalloc float[shape.Outputs];
        ManagedNetwork.RunHead(head, summary, dense, outputs);
        loss.Evaluate(outputs, truth, weights, outputSlope);

        Span<float> denseSlope = stackalloc float[shape.Dense];
        for (int unit = 0; unit < dense.Length; unit++)
        {
            bool active = dense[unit] > 0;
            denseSlope[unit] = active
                ? TensorPrimitives.Dot(head[2].AsSpan(unit * outputs.Length, outputs.Length), outputSlope)
                : 0;
        }

        AddOuterProduct(gradients[0], denseSlope, summary);
        TensorPrimitives.Add(gradients[1], denseSlope, gradients[1]);
        AddOuterProduct(gradients[2], outputSlope, dense);
        TensorPrimitives.Add(gradients[3], outputSlope, gradients[3]);
    }

    /// <summary>Columns are too short for a library call each to pay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOuterProduct(Span<float> columns, ReadOnlySpan<float> slope, ReadOnlySpan<float> input)
    {
        ReadOnlySpan<Vector<float>> slopes = MemoryMarshal.Cast<float, Vector<float>>(slope);
        for (int column = 0; column < input.Length; column++)
        {
            float value = input[column];
            if (value == 0)
            {
                continue;
            }

            Span<float> sums = columns.Slice(column * slope.Length, slope.Length);
            Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(sums);
            for (int row = 0; row < vectors.Length; row++)
            {
                vectors[row] += slopes[row] * value;
            }

            for (int row = vectors.Length * Vector<float>.Count; row < sums.Length; row++)
            {
                sums[row] += slope[row] * value;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int block, float rate)
    {
        (float[] weights, float[] gradient) = (head[block], gradients[block]);
        (float[] mean, float[] square) = (means[block], squares[block]);
        int i = 0;
        for (; i <= weights.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<float> slope = new(gradient, i);
            Vector<float> newMean = (MeanDecay * new Vector<float>(mean, i)) + ((1 - MeanDecay) * slope);
            Vector<float> newSquare =
                (SquareDecay * new Vector<float>(square, i)) + ((1 - SquareDecay) * slope * slope);
            Vector<float> step = rate * newMean / (Vector.SquareRoot(newSquare) + new Vector<float>(Epsilon));
            newMean.CopyTo(mean, i);
            newSquare.CopyTo(square, i);
            (new Vector<float>(weights, i) - step).CopyTo(weights, i);
        }

        for (; i < weights.Length; i++)
        {
            mean[i] = (MeanDecay * mean[i]) + ((1 - MeanDecay) * gradient[i]);
            square[i] = (SquareDecay * square[i]) + ((1 - SquareDecay) * gradient[i] * gradient[i]);
            weights[i] -= rate * mean[i] / (MathF.Sqrt(square[i]) + Epsilon);
        }
    }

    /// <summary>A copy of a member's stored weights with this head, which ends them, row by row.</summary>
    private float[] Into(float[] member)
    {
        float[] weights = [.. member];
        int offset = weights.Length - head.Sum(block => block.Length);
        foreach ((float[] block, (int rows, int columns)) in head.Zip(shape.Blocks()[^head.Length..]))
        {
            for (int i = 0; i < block.Length; i++)
            {
                weights[offset++] = block[(i % columns * rows) + (i / columns)];
            }
        }

        return weights;
    }
}
