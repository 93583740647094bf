using System.Runtime.InteropServices;
using TorchSharp;

namespace FudanCcdc.Learning.Networks;

internal static class TensorMemory
{
    /// <summary>A contiguous float32 tensor's own memory, valid until it is disposed.</summary>
    public static Span<float> Floats(this torch.Tensor tensor) => MemoryMarshal.Cast<byte, float>(tensor.bytes);
}
