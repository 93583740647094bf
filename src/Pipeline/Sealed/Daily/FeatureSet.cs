using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>The network's whole input: blocks side by side at each step.</summary>
internal sealed class FeatureSet(IReadOnlyList<FeatureBlock> blocks)
{
    /// <summary>Inputs are clipped here, so that one wild report cannot saturate the network.</summary>
    public const float Limit = 4;

    public IReadOnlyList<FeatureBlock> Blocks => blocks;

    public int Width { get; } = blocks.Sum(block => block.Columns.Length);

    public static FeatureSet Of(IEnumerable<string> names, NonlocalFitOptions nonlocal)
    {
        FeatureBlock[] known =
        [
            CountFeatures.Block,
            MemoryFeatures.Block,
            ImportFeatures.Block,
            NonlocalFeatures.Block(new WindowFitter(nonlocal)).Remembered(window => window.Observed),
            ChainFeatures.Block.Remembered(ChainFeatures.WeeklyTotals),
        ];
        return new([.. names.Select(name => Array.Find(known, block => block.Name == name) ?? throw Unknown(name))]);
    }

    public static InvalidDataException Unknown(string block) =>
        new($"it uses the inputs '{block}', which need a later release");

    public float[] Compute(Window window, Sources sources)
    {
        var input = new float[Window.Weeks * Width];
        int offset = 0;
        foreach (FeatureBlock block in blocks)
        {
            float[] values = block.Compute(window, sources);
            int width = block.Columns.Length;
            for (int step = 0; step < Window.Weeks; step++)
            {
                values.AsSpan(step * width, width).CopyTo(input.AsSpan((step * Width) + offset));
            }

            offset += width;
        }

        System.Numerics.Tensors.TensorPrimitives.Clamp<float>(input, -Limit, Limit, input);
        return input;
    }
}
