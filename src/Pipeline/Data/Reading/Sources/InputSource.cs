using System.IO.Compression;
using FudanCcdc.Learning.Storage;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The bytes of a file, of stdin or of a URL.</summary>
/// <param name="Name">For messages and records. A URL loses its password and query, which may be secrets.</param>
/// <param name="Bytes">The content, with gzip or zip undone.</param>
/// <param name="Sha256">The hash of the bytes as they came.</param>
internal sealed record InputSource(string Name, byte[] Bytes, string Sha256)
{
    /// <summary>It comes only once, and a signal's column is read from it a second time.</summary>
    private static byte[]? standardInput;

    // Without this switch, a gzip file that was cut short reads as a shorter table.
    static InputSource() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>By the first bytes of a zip file, as xlsx is, or of an OLE file, as xls is.</summary>
    public bool IsWorkbook => Bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>By the marks at both ends, or at the start of a file that was cut short.</summary>
    public bool IsParquet =>
        Bytes.AsSpan().StartsWith("PAR1"u8) && (Bytes.AsSpan().EndsWith("PAR1"u8) || Bytes.Contains((byte)0));

    /// <summary>Whether its bytes hold cells of their own, and so have no encoding to guess.</summary>
    public bool HasOwnCells => IsParquet || JsonRows.IsJson(Bytes);

    public static InputSource Open(string source, int mostBytes = Limits.Bytes)
    {
        Uri? url = AsUrl(source);
        string name = NameOf(source, url);
        try
        {
            byte[] bytes = Fetch(source, url, mostBytes);
            byte[] content = WithoutGzip(bytes, mostBytes);
            if (ZippedTable.IsZip(content))
            {
                content = ZippedTable.Unpack(content, mostBytes);
            }
            return new InputSource(name, content, Hashes.Hex(bytes));
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {error.Message}");
        }
    }

    public static byte[] WithoutGzip(byte[] bytes, int mostBytes) =>
        bytes is [0x1F, 0x8B, ..] ? Unpack(bytes, mostBytes) : bytes;

    public static byte[] ReadAll(Stream stream, int mostBytes)
    {
        using var copy = new MemoryStream();
        Drain(stream, copy, mostBytes, "bytes");
        return copy.ToArray();
    }

    /// <summary>Copies a stream to its end, and returns its length.</summary>
    public static int Drain(Stream stream, Stream target, int mostBytes, string what)
    {
        var buffer = new byte[1 << 16];
        int total = 0;
        for (int read; (read = stream.Read(buffer)) > 0; total += read)
        {
            Limits.Check((long)total + read, mostBytes, what);
            target.Write(buffer, 0, read);
        }

        return total;
    }

    /// <summary>An invalid address is not quoted, since there is no telling where its password is.</summary>
    private static Uri? AsUrl(string source)
    {
        string[] starts = ["http://", "https://"];
        if (!starts.Any(start => source.TrimStart().StartsWith(start, StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        return Uri.TryCreate(source, UriKind.Absolute, out Uri? url)
            ? url
            : throw new InputException(
                "the address is not valid. In a password, write @ as %40, / as %2F, ? as %3F and # as %23."
            );
    }

    private static string NameOf(string source, Uri? url)
    {
        if (url is not null)
        {
            return url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
        }

        return source == "-" ? "stdin" : source;
    }

    private static byte[] Fetch(string source, Uri? url, int mostBytes)
    {
        if (url is not null)
        {
            return new Download(mostBytes).Get(url);
        }

        return source == "-"
            ? standardInput ??= ReadAll(Console.OpenStandardInput(), mostBytes)
            : ReadFile(source, mostBytes);
    }

    private static byte[] ReadFile(string path, int mostBytes)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path)
                    ? "this is a folder. Give a file in it."
                    : "there is no such file. Check the path."
            );
        }

        try
        {
            // On Windows, a table that is open in a spreadsheet can be read only by one who lets it be written.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            if (!file.CanSeek || file.Length == 0)
            {
                return ReadAll(file, mostBytes);
            }

            Limits.Check(file.Length, mostBytes, "bytes");
            var bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            return bytes;
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException("it may not be read. Check its permissions.");
        }
    }

    private static byte[] Unpack(byte[] packed, int mostBytes)
    {
        try
        {
            // Measured first, so that a small file that unpacks to gigabytes is refused without holding them.
            using var measure = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            using var read = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            var bytes = new byte[Drain(measure, Stream.Null, mostBytes, "bytes once unpacked")];
            read.ReadExactly(bytes);
            return bytes;
        }
        catch (InvalidDataException)
        {
            throw new InputException("its gzip data are damaged or cut short. Fetch it again.");
        }
    }
}
