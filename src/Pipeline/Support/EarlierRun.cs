namespace FudanCcdc.Pipeline.Support;

/// <summary>The run whose record lies in an output folder.</summary>
/// <param name="Folder">That folder, as a full path that ends in a separator.</param>
/// <param name="Record">Its run.json.</param>
internal sealed record EarlierRun(string Folder, JsonObject Record)
{
    /// <summary>Such as forecast.</summary>
    public string? Command => Record["command"]?.ToString();

    /// <summary>The hash of each file that it wrote, by name.</summary>
    private JsonObject Outputs => Record["outputs"] as JsonObject ?? [];

    /// <summary>Null if there is no record, or it cannot be read.</summary>
    public static EarlierRun? In(string folder)
    {
        try
        {
            string text = File.ReadAllText(Path.Combine(folder, OutputFolder.RecordName));
            string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
            return
                JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) is JsonObject record
                ? new EarlierRun(root, record)
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    /// <summary>The paths of its files that are still as it wrote them, but for some names.</summary>
    public string[] UnchangedFiles(IEnumerable<string> except)
    {
        try
        {
            return
            [
                .. from output in Outputs.ExceptBy(except, output => output.Key)
                let file = Path.GetFullPath(output.Key, Folder)
                where file.StartsWith(Folder, StringComparison.Ordinal) && File.Exists(file)
                where OutputFolder.Hash(file) == output.Value?.ToString()
                select file,
            ];
        }
        catch (Exception error) when (error is IOException or ArgumentException)
        {
            return [];
        }
    }
}
