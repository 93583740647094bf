using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Works out how a text file is encoded.</summary>
internal static class TextEncodings
{
    private const int WesternEuropean = 1252;

    /// <summary>A few lines, which show UTF-16 or a binary file by their zero bytes.</summary>
    private const int BytesSearchedForZeros = 400;

    /// <summary>
    /// In UTF-16 every other byte of a digit or separator is zero, so a table has well over this share.
    /// </summary>
    private const double ShareOfZerosInUtf16 = 0.25;

    /// <summary>Enough for letter statistics, without going through all of a large file.</summary>
    private const int BytesSampled = 1 << 22;

    /// <summary>The detector's less confident guesses are not to be trusted on a few names.</summary>
    private const float LeastConfidence = 0.8f;

    /// <summary>In the order in which they are tried.</summary>
    private static readonly int[] UsualCodePages =
    [
        WesternEuropean,
        1250, // Central European
        1251, // Cyrillic
        54936, // Simplified Chinese
        932, // Japanese
        950, // Traditional Chinese
        949, // Korean
        1253, // Greek
        1254, // Turkish
        1257, // Baltic
        1256, // Arabic
        1255, // Hebrew
        874, // Thai
        28592, // Central European, ISO 8859-2
    ];

    static TextEncodings() => Register();

    public static void Register() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A byte-order mark overrides the result, since <see cref="StreamReader"/> obeys it.</summary>
    public static Encoding Of(byte[] bytes, ReadOptions options, ReadingNotes notes)
    {
        if (options.Encoding is string name)
        {
            return Named(name);
        }

        ReadOnlySpan<byte> start = bytes.AsSpan(0, Math.Min(bytes.Length, BytesSearchedForZeros));
        bool hasByteOrderMark = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        if (hasByteOrderMark || start.Count((byte)0) > ShareOfZerosInUtf16 * start.Length)
        {
            return start.IndexOf((byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        if (start.Contains((byte)0))
        {
            throw new InputException(
                "it holds zero bytes, so it is damaged or is not a text table. Give CSV, TSV, gzip or xlsx."
            );
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8;
        }

        Encoding chosen = FromTypedNames(bytes, options) ?? Guess(bytes);
        notes.Add($"it is not UTF-8 and was read as {chosen.WebName} (if names look wrong, give --encoding)");
        return chosen;
    }

    /// <summary>A name that the user typed settles the code page, if it occurs in the file under one.</summary>
    private static Encoding? FromTypedNames(byte[] bytes, ReadOptions options)
    {
        string[] typed =
        [
            .. options
                .Locations.Concat([options.CountColumn, options.LocationColumn, options.DateColumn])
                .OfType<string>()
                .Where(text => !Ascii.IsValid(text)),
        ];
        return UsualCodePages
            .Select(Encoding.GetEncoding)
            .FirstOrDefault(page => typed.Any(name => Occurs(name, page)));

        bool Occurs(string name, Encoding page)
        {
            byte[] encoded = page.GetBytes(name);
            bool pageHasItsLetters = page.GetString(encoded) == name;
            return pageHasItsLetters && bytes.AsSpan().IndexOf(encoded) >= 0;
        }
    }

    /// <summary>
    /// From the cells that are not plain ASCII. Latin-1 serves to split them, as it keeps every byte.
    /// </summary>
    private static Encoding Guess(byte[] bytes)
    {
        string[] lines = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, BytesSampled)).Split('\n');
        byte[][] words =
        [
            .. lines
                .SelectMany(line => line.Split(',', ';', '\t'))
                .Where(cell => !Ascii.IsValid(cell))
                .Select(Encoding.Latin1.GetBytes),
        ];
        bool mostAreUtf8 = 2 * words.Count(word => Utf8.IsValid(word)) > words.Length;
        if (mostAreUtf8)
        {
            int damaged = Array.FindIndex(lines, line => !Utf8.IsValid(Encoding.Latin1.GetBytes(line)));
            string where = damaged < 0 ? "" : $" on line {damaged + 1}";
            throw Remedy.Offer(
                $"it is UTF-8 but for a damaged byte{where}. Correct it, or give --encoding utf-8 to read on.",
                "--encoding",
                "utf-8"
            );
        }

        if (FromLetterStatistics(words) is Encoding detected)
        {
            return detected;
        }

        if (words.Any(IsInAnotherScript))
        {
            throw Remedy.Offer(
                "it is not UTF-8, and its encoding cannot be told from so few words. "
                    + "Give one, such as --encoding windows-1251, gb18030, shift_jis or cp949.",
                "--encoding",
                "windows-1251"
            );
        }

        return Encoding.GetEncoding(WesternEuropean);
    }

    private static Encoding? FromLetterStatistics(byte[][] words)
    {
        byte[] text = [.. words.DistinctBy(Convert.ToHexString).SelectMany(word => word.Append((byte)' '))];
        DetectionDetail? guess = CharsetDetector.DetectFromBytes(text).Detected;
        bool isUsable =
            guess is { Confidence: > LeastConfidence, Encoding: Encoding page }
            && page.CodePage != Encoding.UTF8.CodePage;
        return isUsable ? guess?.Encoding : null;
    }

    /// <summary>Western European words have an accent here and there, but not three such bytes in a row.</summary>
    private static bool IsInAnotherScript(byte[] word) =>
        word.Zip(word.Skip(1), word.Skip(2))
            .Any(run => !Ascii.IsValid(run.First) && !Ascii.IsValid(run.Second) && !Ascii.IsValid(run.Third));

    private static Encoding Named(string name)
    {
        try
        {
            return name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) && int.TryParse(name[2..], out int page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.Replace("latin-1", "latin1", StringComparison.OrdinalIgnoreCase));
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding {name} is not known. Give a name such as utf-8, windows-1250, gb18030 or shift_jis."
            );
        }
    }
}
