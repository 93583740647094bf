using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace FudanCcdc.Pipeline.Support;

/// <summary>
/// Remembers what was worked out from some counts, so that retraining, other seeds and a backtest's later origins do
/// not fit the same window again. The key is a hash of the counts rather than their date, so a revised window is never
/// given stale values. It is thread-safe.
/// </summary>
/// <param name="mostEntries">When it holds this many, it starts afresh.</param>
internal sealed class Memo<T>(int mostEntries)
{
    private readonly Dictionary<UInt128, T> known = [];

    public T Of(double[] counts, Func<double[], T> compute)
    {
        UInt128 key = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(counts.AsSpan()));
        lock (known)
        {
            if (known.TryGetValue(key, out T? found))
            {
                return found;
            }
        }

        T value = compute(counts);
        lock (known)
        {
            if (known.Count >= mostEntries)
            {
                known.Clear();
            }

            return known[key] = value;
        }
    }
}
