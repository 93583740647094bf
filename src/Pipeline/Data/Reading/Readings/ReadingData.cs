namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Every choice that turns a file into feeds, as plain data. It is a stored format, which src/README.md describes.
/// </summary>
internal sealed record ReadingData
{
    public const int CurrentVersion = 1;

    public required int FormatVersion { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Null for a Unicode file, which shows its own.</summary>
    public string? Encoding { get; init; }

    /// <summary>The header, without any dates in it.</summary>
    public required string[] Columns { get; init; }

    /// <summary>Only rows with these values in these columns are read.</summary>
    public required Dictionary<string, string> Where { get; init; }

    /// <summary>A table has either this, or a layout and a meaning.</summary>
    public LineListLayout? LineList { get; init; }

    public Layout? Layout { get; init; }

    public Meaning? Meaning { get; init; }
}
