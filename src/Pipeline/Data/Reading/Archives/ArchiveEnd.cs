namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// A table that was cut at the end of a row looks whole. So a hidden file beside an archive has its length in bytes and
/// a hash of its last row, as they were saved. An archive without one is not checked.
/// </summary>
internal static class ArchiveEnd
{
    public static void Note(string archive) =>
        WholeFile.WriteText(NoteOf(archive), writer =>
            writer.Write($"{new FileInfo(archive).Length}\n{LastRow(archive)}\n")
        );

    /// <summary>Refuses a file that has lost its end. One from which other rows were removed passes.</summary>
    public static void Require(string path)
    {
        string archive = File.Exists(path) ? WholeFile.Resolved(path) : "";
        if (archive == "" || !File.Exists(NoteOf(archive)))
        {
            return;
        }

        if (
            File.ReadAllLines(NoteOf(archive)) is [string length, string lastRow]
            && long.TryParse(length, CultureInfo.InvariantCulture, out long bytes)
            && new FileInfo(archive).Length < bytes
            && LastRow(archive) != lastRow
        )
        {
            throw new InputException(
                $"{path}: it seems cut short, since it was saved longer, and with another last row. "
                    + $"Restore it from a copy. If it is as you want it, remove {NoteOf(archive)}."
            );
        }
    }

    public static bool IsNoted(string archive) => File.Exists(NoteOf(archive));

    private static string NoteOf(string archive) =>
        Path.Combine(Path.GetDirectoryName(Path.GetFullPath(archive))!, $".{Path.GetFileName(archive)}.end");

    private static string LastRow(string archive) =>
        Convert.ToHexStringLower(
            System.IO.Hashing.XxHash64.Hash(
                System.Text.Encoding.UTF8.GetBytes(File.ReadLines(archive).LastOrDefault() ?? "")
            )
        );
}
