using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline;

/// <summary>A submission that has passed the hub's checks.</summary>
public sealed class SubmitResult
{
    private readonly string hub;
    private readonly string outputPath;
    private readonly string metadataPath;
    private readonly TextRows table;

    internal SubmitResult(string hub, string outputPath, string metadataPath, TextRows table)
    {
        this.hub = hub;
        this.outputPath = outputPath;
        this.metadataPath = metadataPath;
        this.table = table;
    }

    /// <summary>The round's id.</summary>
    public string Round { get; internal init; } = "";

    /// <summary>The targets, locations and horizons that the file lacks, each with the reason.</summary>
    public IReadOnlyList<string> LeftOut { get; internal init; } = [];

    /// <summary>Null if the hub already has the model's metadata.</summary>
    internal MetadataSkeleton? Metadata { get; init; }

    /// <summary>Null for a CSV file.</summary>
    internal SubmissionParquet? Parquet { get; init; }

    /// <summary>Writes the model-output file, and a metadata skeleton if the model has no metadata.</summary>
    /// <param name="folder">Where to write; the hub if null.</param>
    /// <returns>The paths written, the model-output file first.</returns>
    public IReadOnlyList<string> Save(string? folder = null)
    {
        folder = OutputFolder.Check(folder ?? hub);
        RefuseLinks(folder, outputPath);
        List<string> written = [Path.Combine(folder, outputPath)];
        if (Metadata is not null && !HasMetadata(folder, metadataPath))
        {
            RefuseLinks(folder, metadataPath);
            written.Add(Path.Combine(folder, metadataPath));
        }

        using var output = new OutputFolder(folder);
        output.WriteBytes(
            outputPath,
            Parquet is null
                ? WholeFile.AsText(writer => SubmissionTable.Write(writer, table))
                : stream => Parquet.Write(stream, table)
        );
        if (written.Count > 1)
        {
            output.Write(metadataPath, Metadata!.Yaml);
        }

        output.Commit();
        return written;
    }

    internal static bool HasMetadata(string folder, string path) =>
        Path.Exists(Path.Combine(folder, path))
        || Path.Exists(Path.Combine(folder, Path.ChangeExtension(path, "yaml")));

    /// <summary>A checkout can hold symbolic links, and one could lead out of the folder.</summary>
    private static void RefuseLinks(string folder, string path)
    {
        for (
            string? part = Path.GetDirectoryName(path);
            !string.IsNullOrEmpty(part);
            part = Path.GetDirectoryName(part)
        )
        {
            var directory = new DirectoryInfo(Path.Combine(folder, part));
            if (directory.LinkTarget is not null || File.Exists(directory.FullName))
            {
                throw new InputException(
                    $"{directory} is a link or a file, where a folder is needed. Give another --out."
                );
            }
        }
    }
}
