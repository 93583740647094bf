namespace FudanCcdc.Pipeline.Hubs;

/// <summary>
/// The hubs' checks that depend on the clock or on other files. A checkout cannot settle
/// them, and a replay of a past round is always late, so none makes a file invalid.
/// </summary>
internal static class SubmissionWarnings
{
    /// <summary>The limit of the hubverse's metadata schema on team_abbr and model_abbr.</summary>
    private const int LongestAbbreviation = 16;

    private static readonly string[] MetadataFormats = ["yml", "yaml"];

    public static IEnumerable<SubmissionProblem> Of(HubConfig hub, string path, DateTimeOffset now)
    {
        if (SubmissionName.Of(path) is not SubmissionName name || hub.FindRound(name.RoundId) is not HubRound round)
        {
            yield break;
        }

        DateOnly today = DayAt(hub, now);
        if (round.Window is SubmissionWindow window && (today < window.Start || today > window.End))
        {
            yield return new(
                "submission_time",
                $"round {round.Id} is open only from {window.Start.Iso()} to {window.End.Iso()}."
            );
        }

        if (Math.Max(name.Team.Length, name.Model.Length) > LongestAbbreviation)
        {
            yield return new(
                "file_name",
                $"most hubs take at most {LongestAbbreviation} characters each in TEAM and MODEL."
            );
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (Directory.Exists(folder) && Directory.GetFiles(folder, $"{round.Id}-{name.ModelId}.*").Length > 1)
        {
            yield return new("file_n", $"{name.ModelId} has more than one file for round {round.Id}.");
        }

        if (!HasMetadata(hub, folder, name.ModelId))
        {
            yield return new("metadata_exists", $"there is no model-metadata/{name.ModelId}.yml.");
        }
    }

    /// <summary>The date in the hub's time zone; in UTC if the hub names none that this machine knows.</summary>
    private static DateOnly DayAt(HubConfig hub, DateTimeOffset now)
    {
        TimeZoneInfo.TryFindSystemTimeZoneById(hub.Admin.TimeZone ?? "UTC", out TimeZoneInfo? zone);
        return DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(now, zone ?? TimeZoneInfo.Utc).DateTime);
    }

    /// <summary>In the hub, or beside the model-output folder of a file that is not in the hub yet.</summary>
    private static bool HasMetadata(HubConfig hub, string modelFolder, string modelId)
    {
        string[] roots = [hub.Folder, Path.Combine(modelFolder, "..", "..")];
        return roots.Any(root =>
            MetadataFormats.Any(format => File.Exists(Path.Combine(root, "model-metadata", $"{modelId}.{format}")))
        );
    }
}
