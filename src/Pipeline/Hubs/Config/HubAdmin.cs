namespace FudanCcdc.Pipeline.Hubs;

/// <summary>hub-config/admin.json, with the hubverse's defaults where it is absent or silent.</summary>
/// <param name="Name">The hub's name.</param>
/// <param name="FileFormats">csv, parquet or arrow; empty if the hub does not say.</param>
/// <param name="TimeZone">The zone of the deadlines, as an IANA name.</param>
/// <param name="ModelOutputFolder">Relative to the hub, and never outside it.</param>
internal sealed record HubAdmin(
    string? Name,
    IReadOnlyList<string> FileFormats,
    string? TimeZone,
    string ModelOutputFolder
)
{
    public static HubAdmin From(ConfigNode node)
    {
        ConfigNode folder = node["model_output_dir"];
        string path = folder.Text() ?? "model-output";
        string[] parts = [.. path.Split('/', '\\').Where(part => part is not ("" or "."))];
        bool isRooted = path is ['/' or '\\', ..] || path.Contains(':', StringComparison.Ordinal);
        if (isRooted || parts.Length == 0 || parts.Contains("..") || path.Any(char.IsControl))
        {
            throw folder.Fault("must be a folder inside the hub");
        }

        return new HubAdmin(
            node["name"].Text(),
            node["file_format"].SpelledItems(),
            node["timezone"].Text(),
            string.Join('/', parts)
        );
    }
}
