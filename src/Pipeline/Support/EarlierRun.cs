namespace FudanCcdc.Pipeline.Support;

/// <summary>The run whose record lies in an output folder.</summary>
/// <param name="Folder">That folder, as a full path that ends in a separator.</param>
/// <param name="Command">Such as forecast.</param>
/// <param name="Outputs">The hash of each file that it wrote, by name.</param>
internal sealed record EarlierRun(string Folder, string? Command, JsonObject Outputs)
{
    /// <summary>Null if there is no record, or it cannot be read.</summary>
    public static EarlierRun? In(string folder)
    {
        try
        {
            string text = File.ReadAllText(Path.Combine(folder, OutputFolder.RecordName));
            string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
            return
                JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) is JsonObject record
                ? new EarlierRun(root, record["command"]?.ToString(), record["outputs"] as JsonObject ?? [])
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
