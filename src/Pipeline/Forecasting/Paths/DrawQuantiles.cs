using System.Runtime.CompilerServices;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>The hubs' quantiles of a few hundred draws. A daily forecast needs them for every target of every place.</summary>
internal static class DrawQuantiles
{
    private const int ByteValues = 256;

    /// <summary>The draws must not be negative. They are rounded to single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(ReadOnlySpan<double> draws)
    {
        // Non-negative floats are in the order of their bits, so they can be sorted a byte at a time. A sort by
        // comparisons spends most of its time on branches that the processor cannot predict.
        Span<int> bits = stackalloc int[draws.Length];
        Span<int> spare = stackalloc int[draws.Length];
        for (int i = 0; i < draws.Length; i++)
        {
            bits[i] = BitConverter.SingleToInt32Bits(Math.Abs((float)draws[i]));
        }

        SortByByte(bits, spare, shift: 0);
        SortByByte(spare, bits, shift: 8);
        SortByByte(bits, spare, shift: 16);
        SortByByte(spare, bits, shift: 24);

        Span<double> sorted = stackalloc double[draws.Length];
        for (int i = 0; i < sorted.Length; i++)
        {
            sorted[i] = BitConverter.Int32BitsToSingle(bits[i]);
        }

        var quantiles = new double[Quantiles.Count];
        for (int level = 0; level < quantiles.Length; level++)
        {
            quantiles[level] = Quantiles.OfSorted(sorted, Quantiles.Levels[level]);
        }

        return quantiles;
    }

    /// <summary>A counting sort on one byte, which keeps the order of values that tie in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByByte(ReadOnlySpan<int> values, Span<int> sorted, int shift)
    {
        Span<int> next = stackalloc int[ByteValues];
        foreach (int value in values)
        {
            next[(byte)(value >> shift)]++;
        }

        int start = 0;
        foreach (ref int place in next)
        {
            int count = place;
            place = start;
            start += count;
        }

        foreach (int value in values)
        {
            sorted[next[(byte)(value >> shift)]++] = value;
        }
    }
}
