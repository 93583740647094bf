using System.IO.Compression;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Takes the one table out of a zip file, which may also hold its read-me and licence.</summary>
internal static class ZippedTable
{
    /// <summary>The likeliest first. A .txt file is the table only if nothing else could be.</summary>
    private static readonly string[][] Endings =
    [
        [".csv", ".tsv", ".tab", ".parquet", ".xlsx", ".xls"],
        [".txt", ".dat"],
    ];

    private static readonly string[] Paperwork = ["readme", "read_me", "licen", "copying", "citation"];

    public static bool IsZip(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..];

    /// <summary>A workbook is a zip file too, and is returned as it is.</summary>
    public static byte[] Unpack(byte[] packed, int mostBytes)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(packed));
            return zip.Entries.Any(IsPartOfWorkbook) ? packed : Read(TableIn(zip), mostBytes);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw Damaged();
        }
    }

    private static bool IsPartOfWorkbook(ZipArchiveEntry entry) =>
        entry.FullName == "[Content_Types].xml" || entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase);

    private static ZipArchiveEntry TableIn(ZipArchive zip)
    {
        ZipArchiveEntry[] files = [.. zip.Entries.Where(MayBeTable)];
        ZipArchiveEntry[] tables = Endings
            .Select(endings => Array.FindAll(files, file => EndsInOneOf(file, endings)))
            .FirstOrDefault(found => found.Length > 0, files);
        return tables.Length switch
        {
            1 => tables[0],
            0 => throw new InputException("this zip file holds no table. Give CSV, TSV, parquet or xlsx."),
            _ => throw new InputException(
                $"this zip file holds {LocationNames.Some([.. tables.Select(table => table.FullName)])}. "
                    + "Unpack it, and give one of them."
            ),
        };
    }

    /// <summary>A folder has no name, and macOS adds a hidden twin of each file.</summary>
    private static bool MayBeTable(ZipArchiveEntry entry) =>
        entry.Name is not ("" or ['.', ..])
        && !Paperwork.Any(start => entry.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    private static bool EndsInOneOf(ZipArchiveEntry file, string[] endings) =>
        endings.Contains(Path.GetExtension(file.Name), StringComparer.OrdinalIgnoreCase);

    /// <summary>No more than the stated length is unpacked. The checksum shows whether that was all of it.</summary>
    private static byte[] Read(ZipArchiveEntry table, int mostBytes)
    {
        Limits.Check(table.Length, mostBytes, "bytes once unpacked");
        if (table.IsEncrypted)
        {
            throw Damaged();
        }

        var bytes = new byte[table.Length];
        using Stream content = table.Open();
        content.ReadExactly(bytes);
        return System.IO.Hashing.Crc32.HashToUInt32(bytes) == table.Crc32 ? bytes : throw Damaged();
    }

    private static InputException Damaged() =>
        new("this is a damaged or protected workbook or zip file. Fetch it again, or save it as xlsx or CSV.");
}
