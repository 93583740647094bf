using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace FudanCcdc.Learning.Networks;

/// <summary>One member as TorchSharp modules, for training. Its tensors belong to the dispose scope that it is built in.</summary>
internal sealed class TorchNetwork : IDisposable
{
    private readonly NetworkShape shape;
    private readonly LSTM lstm;
    private readonly Linear dense;
    private readonly Linear output;
    private readonly Tensor gapsToQuantiles;
    private readonly Tensor isMedian;
    private readonly Tensor scales;

    public TorchNetwork(NetworkShape shape, float[] weights)
    {
        this.shape = shape;
        lstm = nn.LSTM(shape.Inputs, shape.Hidden, batchFirst: true);
        dense = nn.Linear(shape.Hidden + shape.Inputs, shape.Dense);
        output = nn.Linear(shape.Dense, shape.Outputs);
        Parameters = [.. lstm.parameters(), .. dense.parameters(), .. output.parameters()];
        int levels = shape.Levels.Count, middle = levels / 2;
        var signs = new float[levels * levels];
        for (int gap = 0; gap < levels; gap++)
        {
            for (int level = 0; level < levels; level++)
            {
                signs[(gap * levels) + level] = gap == middle || (gap > middle && level >= gap) ? 1 : gap < middle && level <= gap ? -1 : 0;
            }
        }

        gapsToQuantiles = tensor(signs, [levels, levels]);
        isMedian = tensor(Enumerable.Range(0, levels).Select(level => level == middle).ToArray());
        scales = tensor(shape.TargetScales.ToArray(), [shape.Targets, 1]);
        Load(weights);
    }

    /// <summary>In the order of <see cref="NetworkShape.Blocks"/>.</summary>
    public Parameter[] Parameters { get; }

    /// <summary>[batch, steps, inputs] to [batch, targets, levels].</summary>
    public Tensor Forward(Tensor input)
    {
        (_, Tensor hidden, _) = lstm.call(input);
        Tensor summary = cat([hidden[0], input.select(1, shape.Steps - 1)], 1);
        Tensor raw = output.call(dense.call(summary).relu()).view(-1, shape.Targets, shape.Levels.Count);
        return where(isMedian, raw, raw.abs()).matmul(gapsToQuantiles) * scales;
    }

    public void Load(float[] weights)
    {
        using DisposeScope scope = NewDisposeScope();
        using IDisposable untracked = no_grad();
        Tensor source = tensor(weights);
        long offset = 0;
        foreach (Parameter parameter in Parameters)
        {
            parameter.copy_(source.narrow(0, offset, parameter.numel()).view(parameter.shape));
            offset += parameter.numel();
        }
    }

    public float[] Save()
    {
        using DisposeScope scope = NewDisposeScope();
        Tensor all = cat([.. Parameters.Select(parameter => parameter.detach().flatten())]);
        return System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(all.bytes).ToArray();
    }

    public void Dispose()
    {
        lstm.Dispose();
        dense.Dispose();
        output.Dispose();
    }
}
