namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// The most that an input may hold. Every US county for ten years is 12 million rows and about 600 MB.
/// </summary>
internal static class Limits
{
    /// <summary>As stored, and again once unpacked.</summary>
    public const int Bytes = 1_500_000_000;
    public const int Rows = 50_000_000;
    public const int Cells = 300_000_000;

    /// <summary>A parquet file of a few kilobytes can unpack to any size, and is slower to read than text.</summary>
    public const int ParquetRows = 10_000_000;
    public const int ParquetCells = 100_000_000;

    public const int Locations = 100_000;
    public const int Delay = 1000;
    public const int Days = 36_600;
    public const int LocationDays = 150_000_000;

    public static void Check(long amount, long limit, string what)
    {
        if (amount > limit)
        {
            throw Passed(limit, what);
        }
    }

    public static InputException Passed(long limit, string what) =>
        new(
            $"it has more than {((double)limit).Short()} {what}, which is the limit. "
                + "Split it, or keep the part that you need."
        );
}
