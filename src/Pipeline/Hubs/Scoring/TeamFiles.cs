namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Finds the files of forecasts that a path stands for, and the hub that they belong to.</summary>
internal static partial class TeamFiles
{
    /// <summary>A submission lies at HUB/model-output/MODEL/FILE.</summary>
    private const int DeepestInHub = 3;

    /// <summary>The top folder of the hub that a path is or lies in; null if there is none.</summary>
    public static string? HubOf(string path)
    {
        path = Named(path)?.Path ?? path;
        string? folder = Path.Exists(path) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)) : null;
        for (int depth = 0; folder is not null && depth <= DeepestInHub; depth++)
        {
            if (IsHub(folder))
            {
                return folder;
            }

            folder = Path.GetDirectoryName(folder);
        }

        return null;
    }

    /// <summary>
    /// The files of a hub, of a folder of models' folders, or of one model's folder; or a run's forecasts, or a single
    /// file.
    /// NAME=PATH gives them all that name.
    /// </summary>
    public static TeamFile[] At(string path)
    {
        if (Named(path) is (string name, string named))
        {
            return Array.ConvertAll(At(named), file => file with { Model = name, IsNamed = true });
        }

        // The folder of a run holds other tables too.
        bool isRun = File.Exists(Path.Combine(path, OutputFolder.RecordName));
        string ofRun = Path.Combine(path, OutputFolder.ForecastName);
        if (isRun && File.Exists(ofRun))
        {
            return [new TeamFile(FolderName(ofRun), ofRun, () => SheetFile.Open(ofRun))];
        }

        string ofComparison = Path.Combine(path, OutputFolder.ComparedName);
        if (isRun && Directory.Exists(ofComparison))
        {
            return At(ofComparison);
        }

        if (!Directory.Exists(path))
        {
            return [new TeamFile(ModelOf(path), path, () => SheetFile.Open(path))];
        }

        string folder = IsHub(path) ? Path.Combine(path, HubConfig.Open(path).Admin.ModelOutputFolder) : path;
        TeamFile[] files = Directory.Exists(folder) ? InFolder(folder) : [];
        return files.Length > 0
            ? files
            : throw new InputException($"{folder}: there is no .csv, .csv.gz or .parquet file of forecasts in it.");
    }

    /// <summary>A submission's folder, or any other file's name less its extension.</summary>
    public static string ModelOf(string path) => IsSubmission(path) ? FolderName(path) : Stem(path);

    /// <summary>Whether the path is MODEL/ROUND-MODEL.EXTENSION.</summary>
    public static bool IsSubmission(string path) =>
        File.Exists(path) && Stem(path).EndsWith($"-{FolderName(path)}", StringComparison.Ordinal);

    /// <summary>The date that a submission's name starts with.</summary>
    public static DateOnly? RoundOf(string path) => Formats.ParseIso(Round().Match(Path.GetFileName(path)).Value);

    public static string Stem(string path) => Extension().Replace(Path.GetFileName(path), "");

    /// <summary>The parts of NAME=PATH; null for a plain path, which may hold a = too.</summary>
    private static (string Name, string Path)? Named(string given) =>
        !Path.Exists(given) && given.Split('=', 2) is [{ Length: > 0 } name, string path] && Path.Exists(path)
            ? (name, path)
            : null;

    private static string FolderName(string path) => Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)))!;

    private static bool IsHub(string folder) => File.Exists(Path.Combine(folder, "hub-config", "tasks.json"));

    private static TeamFile[] InFolder(string folder)
    {
        IEnumerable<TeamFile> loose = Tables(folder).Select(file => Found(ModelInFolder(file), file));
        IEnumerable<TeamFile> filed = Directory
            .GetDirectories(folder)
            .Order(StringComparer.Ordinal)
            .SelectMany(Tables, (model, file) => Found(Path.GetFileName(model), file));
        return [.. loose, .. filed];
    }

    /// <summary>ROUND-MODEL.csv is that model's, and ROUND.csv the folder's.</summary>
    private static string ModelInFolder(string file)
    {
        string model = IsSubmission(file) ? "" : Round().Replace(Stem(file), "").TrimStart('-', '_');
        return model == "" ? FolderName(file) : model;
    }

    private static IEnumerable<string> Tables(string folder) =>
        TargetFiles.TablesIn(folder, SearchOption.TopDirectoryOnly);

    private static TeamFile Found(string model, string file) =>
        new(model, file, () => SheetFile.Open(file), IsOptional: true);

    [GeneratedRegex(@"(\.(gz|snappy))?\.parquet$|\.[^.]*\.gz$|\.[^.]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d")]
    private static partial Regex Round();
}
