using System.Text.Json.Serialization;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>What a hub defines in prose and not in tasks.json. Each key of a dictionary is a target's name.</summary>
/// <remarks>The properties have setters, since the generated JSON reader drops the default of one with <c>init</c>.</remarks>
internal sealed record SubmissionSettings
{
    /// <summary>Whether to send samples where they are optional.</summary>
    public bool Samples { get; set; } = true;

    /// <summary>Whether to round quantiles of counts even where tasks.json allows fractions.</summary>
    public bool WholeCounts { get; set; }

    public Dictionary<string, RateChange> RateChanges { get; set; } = [];

    public Dictionary<string, Levels> Levels { get; set; } = [];

    public Dictionary<string, SeasonPeak> PeakWeeks { get; set; } = [];

    public Dictionary<string, SeasonPeak> PeakHeights { get; set; } = [];

    /// <summary>Each defined target, with the target whose series it is worked out from.</summary>
    public IEnumerable<(string Target, string Source)> Derived() =>
        RateChanges
            .Select(pair => (pair.Key, pair.Value.Of))
            .Concat(Levels.Select(pair => (pair.Key, pair.Value.Of)))
            .Concat(PeakWeeks.Concat(PeakHeights).Select(pair => (pair.Key, pair.Value.Of)));

    public static SubmissionSettings Read(string? path, string hubFolder)
    {
        if (path is null)
        {
            return new SubmissionSettings();
        }

        if (!File.Exists(path))
        {
            throw new InputException($"{path}: there is no such settings file.");
        }

        try
        {
            SubmissionSettings settings = JsonSerializer.Deserialize(
                File.ReadAllText(path),
                SettingsJson.Default.SubmissionSettings
            ) ?? throw new JsonException("It must hold an object.");
            if (settings.RateChanges.Values.Any(rule => rule is null || !rule.IsSound))
            {
                throw new JsonException(
                    "A rate change needs five different categories, a positive per, and for each horizon "
                        + "a stable_below from 0 up to its large_from."
                );
            }

            if (settings.PeakWeeks.Concat(settings.PeakHeights).Any(pair => pair.Value is null))
            {
                throw new JsonException("A peak needs an object with the key 'of'.");
            }

            foreach (Levels? levels in settings.Levels.Values)
            {
                if (levels is not { IsSound: true })
                {
                    throw new JsonException(
                        "Levels need different categories, and a table or a rising bound in 'from' for each "
                            + "but the first."
                    );
                }

                levels.ReadTable(hubFolder);
            }

            return settings;
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}: {error.Message} See the settings file in docs/hubs.md.");
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    ReadCommentHandling = JsonCommentHandling.Skip,
    RespectNullableAnnotations = true
)]
[JsonSerializable(typeof(SubmissionSettings))]
internal sealed partial class SettingsJson : JsonSerializerContext;
