using System.Runtime.InteropServices;
using FudanCcdc.Learning.Storage;

namespace FudanCcdc.Pipeline.Support;

/// <summary>
/// The files of one run, which appear together or not at all. They are written as drafts in a hidden folder, and
/// renamed into place under a lock once every one is on disk. run.json goes last and holds the hashes of the others.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    public const string RecordName = "run.json";
    public const string ForecastName = "forecast.csv";

    /// <summary>The subfolder in which a comparison keeps each model's forecasts.</summary>
    public const string ComparedName = "forecasts";

    private const string DraftPrefix = ".drafts-";
    private const string InUseName = "in-use";
    private const int HashBufferBytes = 1 << 16;

    /// <summary>The usual file systems of Windows and macOS ignore letter case.</summary>
    private static readonly StringComparer PathComparer = OperatingSystem.IsLinux()
        ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    private readonly string path;
    private readonly string drafts;
    private readonly FileStream inUse;
    private readonly List<string> names = [];

    /// <summary>Each draft's, once it is on disk.</summary>
    private readonly List<Task<string>> hashes = [];

    public OutputFolder(string path)
    {
        Check(path);
        this.path = path;
        drafts = Path.Combine(path, DraftPrefix + Guid.NewGuid().ToString("N"));
        Directory.CreateDirectory(path);
        using FileStream turn = Lock();
        RemoveAbandonedDrafts();
        Directory.CreateDirectory(drafts);
        inUse = FileLock.Hold(Path.Combine(drafts, InUseName));
    }

    /// <summary>The words of the command that is running. No file that one of them names is overwritten.</summary>
    public static AsyncLocal<string[]> Arguments { get; } = new();

    /// <summary>Renames a file onto another, and keeps that one under a third name. Tests make it fail.</summary>
    public Action<string, string, string> Replace { get; init; } = File.Replace;

    /// <summary>Refuses a path that cannot be a folder, before any long work is done.</summary>
    public static string Check(string path)
    {
        if (path == "")
        {
            throw new InputException("--out is empty. Give a folder.");
        }

        for (string? part = Path.GetFullPath(path); part is not null; part = Path.GetDirectoryName(part))
        {
            if (File.Exists(part))
            {
                throw new InputException($"--out: {part} is a file, where a folder is needed. Give another path.");
            }
        }

        return path;
    }

    public static string Hash(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.Read, HashBufferBytes);
        return Hashes.Hex(stream);
    }

    /// <summary>The command whose record is here; null if there is none.</summary>
    public string? LastCommand() => EarlierRun.In(path)?.Command;

    public void Write(string name, string text) => Write(name, writer => writer.Write(text));

    public void Write(string name, Action<TextWriter> write) => WriteBytes(name, WholeFile.AsText(write));

    public void WriteBytes(string name, Action<Stream> write)
    {
        string draft = Draft(names.Count);
        string target = Path.Combine(path, name);
        WholeFile.Explained(target, () => WholeFile.WriteDraft(draft, write, WholeFile.ModeOf(target)));
        names.Add(name);

        // The disk is waited for while the next file is written.
        hashes.Add(
            Task.Run(() =>
            {
                WholeFile.Explained(target, () => WholeFile.FlushToDisk(draft));
                return Hash(draft);
            })
        );
    }

    /// <summary>
    /// Puts every file in place. With a record, the outputs of the run that it replaces are removed too.
    /// </summary>
    public void Commit(JsonObject? record = null)
    {
        HashSet<string> inputs = FilesNamedIn(record)
            .Concat((Arguments.Value ?? []).Where(File.Exists).Select(Identity))
            .ToHashSet(PathComparer);
        if (record is not null)
        {
            record["outputs"] = new JsonObject(
                names.Zip(HashesOnDisk(), (name, hash) => KeyValuePair.Create<string, JsonNode?>(name, hash))
            );
            Write(RecordName, record.ToText());
        }

        HashesOnDisk();
        using FileStream turn = Lock();
        string[] targets = [.. names.Select(name => Path.Combine(path, name))];
        string[] replaced =
            EarlierRun.In(path) is EarlierRun earlier
            && record is not null
            && earlier.Command == (string?)record["command"]
                ? [.. earlier.UnchangedFiles(except: names).Where(file => !inputs.Contains(Identity(file)))]
                : [];
        foreach (string target in targets)
        {
            if (inputs.Contains(Identity(target)))
            {
                throw new InputException(
                    $"{target} is an input of this run, and a result would overwrite it. Move it, or give another --out."
                );
            }

            if (Directory.Exists(target))
            {
                throw new InputException(
                    $"{target} is a folder, where a file is to go. Move it, or give another --out."
                );
            }

            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        }

        // The renames take microseconds. A Ctrl-C among them is ignored, since the run is then as good as done.
        using PosixSignalRegistration interrupt = Ignore(PosixSignal.SIGINT);
        using PosixSignalRegistration terminate = Ignore(PosixSignal.SIGTERM);
        for (int i = 0; i < targets.Length; i++)
        {
            try
            {
                PutInPlace(i);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                TakeBack(i);
                throw WholeFile.NotReplaced(targets[i], KeepDrafts(), error);
            }
        }

        Array.ForEach(replaced, File.Delete);
    }

    public void Dispose()
    {
        // A failure among them has been thrown by Commit, or yields to the one that ended the run.
        Task.WaitAny(Task.WhenAll(hashes));
        using FileStream turn = Lock();
        inUse.Dispose();
        Directory.Delete(drafts, recursive: true);
    }

    /// <summary>A run's record names its inputs, among its sources and its flags.</summary>
    private static IEnumerable<string> FilesNamedIn(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => FilesNamedIn(member.Value)),
            JsonArray list => list.SelectMany(FilesNamedIn),
            JsonValue value when value.TryGetValue(out string? text) && File.Exists(text) => [Identity(text)],
            _ => [],
        };

    /// <summary>A full path with no link in it.</summary>
    private static string Identity(string path)
    {
        path = Path.GetFullPath(WholeFile.Resolved(path));
        return Path.GetDirectoryName(path) is string folder
            ? Path.Combine(Identity(folder), Path.GetFileName(path))
            : path;
    }

    private static PosixSignalRegistration Ignore(PosixSignal signal) =>
        PosixSignalRegistration.Create(signal, context => context.Cancel = true);

    private string[] HashesOnDisk() => Task.WhenAll(hashes).GetAwaiter().GetResult();

    private string Draft(int index) => Path.Combine(drafts, index + ".tmp");

    private string Earlier(int index) => Path.Combine(drafts, index + ".earlier");

    private string Target(int index) => Path.Combine(path, names[index]);

    private void PutInPlace(int index)
    {
        if (File.Exists(Target(index)))
        {
            Replace(Draft(index), Target(index), Earlier(index));
        }
        else
        {
            File.Move(Draft(index), Target(index), overwrite: true);
        }
    }

    /// <summary>Makes drafts again of the files before one that failed, and restores the earlier ones.</summary>
    private void TakeBack(int failed)
    {
        // Windows can fail halfway, with the earlier file already moved aside.
        if (File.Exists(Earlier(failed)) && !File.Exists(Target(failed)))
        {
            File.Move(Earlier(failed), Target(failed));
        }

        for (int i = 0; i < failed; i++)
        {
            if (File.Exists(Earlier(i)))
            {
                File.Replace(Earlier(i), Target(i), Draft(i));
            }
            else
            {
                File.Move(Target(i), Draft(i));
            }
        }
    }

    /// <summary>Gives the drafts their own names, in a folder that no later run clears.</summary>
    private string KeepDrafts()
    {
        string kept = Path.Combine(path, WholeFile.UnsavedName());
        foreach ((int index, string name) in names.Index())
        {
            string file = Path.Combine(kept, name);
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            File.Move(Draft(index), file, overwrite: true);
        }

        return kept;
    }

    private FileStream Lock() => FileLock.WaitFor(Path.Combine(path, ".lock"));

    private void RemoveAbandonedDrafts()
    {
        foreach (string folder in Directory.GetDirectories(path, DraftPrefix + "*"))
        {
            try
            {
                FileLock.Hold(Path.Combine(folder, InUseName)).Dispose();
                Directory.Delete(folder, recursive: true);
            }
            catch (IOException)
            {
                // Its run is still going.
            }
        }
    }
}
