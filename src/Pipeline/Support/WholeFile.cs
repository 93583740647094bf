using System.Text;

namespace FudanCcdc.Pipeline.Support;

/// <summary>
/// Writes a file under another name, flushes it to disk and renames it, so that it appears whole or not at all.
/// </summary>
internal static class WholeFile
{
    /// <summary>Any larger, and each buffer would go to the large object heap, whose collections stop the whole run.</summary>
    private const int BufferChars = 24_000;

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, AsText(write));

    /// <summary>A link stays a link to the new file, and the file keeps its permissions.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        path = Resolved(path);
        string draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Explained(path, () =>
            {
                WriteDraft(draft, write, ModeOf(path));
                FlushToDisk(draft);
            });
            PutInPlace(draft, path);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>The file that a symbolic link leads to; any other path as it is.</summary>
    public static string Resolved(string path) =>
        new FileInfo(path).LinkTarget is null
            ? path
            : File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)!.FullName;

    /// <summary>Null on Windows, or if there is no such file.</summary>
    public static UnixFileMode? ModeOf(string path) =>
        !OperatingSystem.IsWindows() && File.Exists(path) ? File.GetUnixFileMode(path) : null;

    /// <summary>Gives a failure to write a draft the name of the file that it was for.</summary>
    public static void Explained(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            // .NET reports a file-size limit as an argument out of range.
            string reason =
                error is IOException ? error.Message.Split(" : ")[0] : "it would pass the limit on a file's size";
            throw new IOException(
                $"{path} could not be written, so earlier results are untouched: {reason}. Free some space "
                    + "and run again.",
                error
            );
        }
    }

    /// <summary>Removes what runs that were killed left of a file. The caller holds its lock.</summary>
    public static void RemoveDrafts(string path)
    {
        string name = Path.GetFileName(path);
        IEnumerable<string> drafts = Directory.EnumerateFiles(
            Path.GetDirectoryName(Path.GetFullPath(path))!,
            $"{name}.*.tmp"
        );
        foreach (
            string draft in drafts.Where(draft =>
                Guid.TryParse(Path.GetFileNameWithoutExtension(draft).Split('.')[^1], out _)
            )
        )
        {
            File.Delete(draft);
        }
    }

    /// <summary>A name for results that could not take their place, which no other run will choose.</summary>
    public static string UnsavedName() => "unsaved-" + Path.GetFileNameWithoutExtension(Path.GetRandomFileName());

    /// <summary>Windows refuses a rename onto a file that another program holds open.</summary>
    public static IOException NotReplaced(string path, string kept, Exception cause) =>
        new(
            $"{path} could not be replaced: it may be open in a spreadsheet, or read-only. "
                + $"The earlier results are untouched, and the new ones are in {kept}. "
                + "Close the file, then move them into place or run again.",
            cause
        );

    public static void WriteDraft(string path, Action<Stream> write, UnixFileMode? mode)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var stream = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        if (mode is UnixFileMode kept && !OperatingSystem.IsWindows())
        {
            // Set before anything is written. Its owner must be able to open it again, to flush it.
            File.SetUnixFileMode(stream.SafeFileHandle, kept | UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }

        write(stream);
    }

    public static void FlushToDisk(string draft)
    {
        using var stream = new FileStream(draft, FileMode.Open, FileAccess.Write, FileShare.None, bufferSize: 0);
        stream.Flush(flushToDisk: true);
    }

    public static Action<Stream> AsText(Action<TextWriter> write) =>
        stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), BufferChars, leaveOpen: true);
            write(writer);
        };

    private static void PutInPlace(string draft, string path)
    {
        try
        {
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && File.Exists(path))
        {
            string kept = Path.ChangeExtension(path, UnsavedName() + Path.GetExtension(path));
            File.Move(draft, kept);
            throw NotReplaced(path, kept, error);
        }
    }
}
