using System.Text.Json.Serialization;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Storage;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>The one way into this folder: opens a model file of format 1, 2 or 3.</summary>
internal static class SealedFile
{
    /// <exception cref="InvalidDataException">The bytes are no such file.</exception>
    public static Network Read(byte[] bytes)
    {
        (QuantileEnsemble ensemble, JsonElement json) = EnsembleFile.Read(bytes);
        Network? network = FormatOf(json) switch
        {
            null => Daily(ensemble, json, Network.Hash(bytes)),
            WeeklyDescription.CurrentFormat => Weekly(ensemble, json, Network.Hash(bytes)),
            SeasonDescription.CurrentFormat => Season(ensemble, json, Network.Hash(bytes)),
            _ => throw new InvalidDataException("its format needs a later release"),
        };
        return network ?? throw new InvalidDataException("its inputs or targets are not those of this release");
    }

    /// <summary>Null for format 1, which does not say; 0 for anything that is no whole number.</summary>
    private static int? FormatOf(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty("format", out JsonElement format))
        {
            return null;
        }

        return format.ValueKind == JsonValueKind.Number && format.TryGetInt32(out int number) ? number : 0;
    }

    /// <summary>Format 1. Null if the networks are not the ones that the description names.</summary>
    private static DailyForecaster? Daily(QuantileEnsemble ensemble, JsonElement json, string hash)
    {
        DailyDescription description = json.Deserialize(SealedJson.Default.DailyDescription)
            ?? throw new JsonException();
        FeatureSet features = description.Settings.Features();
        bool usable =
            features.Blocks is [{ Name: "counts" }, ..]
            && description.Features.SequenceEqual(DailyDescription.ColumnsOf(features))
            && description.Scaling == DailyDescription.LatestWeekScaling
            && ensemble.Shape
                is { Steps: Window.Weeks, Context: 0, TargetScales.Count: Targets.Count, Levels.Count: > 1 }
            && ensemble.Shape.Inputs == features.Width;
        return usable ? new DailyForecaster(ensemble, description, features, hash) : null;
    }

    /// <summary>Format 2. Null if the networks are not the ones that the description names.</summary>
    private static WeeklyForecaster? Weekly(QuantileEnsemble ensemble, JsonElement json, string hash)
    {
        WeeklyDescription description = json.Deserialize(SealedJson.Default.WeeklyDescription)
            ?? throw new JsonException();
        WeeklyFeatures features = description.Settings.Features();
        bool usable =
            description.Features.SequenceEqual(features.Names)
            && ensemble.Shape
                is { Steps: PlaceSignals.Steps, TargetScales.Count: PlaceSignals.Leads, Levels.Count: > 1 }
            && ensemble.Shape.Inputs == features.Width
            && ensemble.Shape.Context == features.Context;
        return usable ? new WeeklyForecaster(ensemble, description, hash) : null;
    }

    /// <summary>Format 3. Null if the networks are not the ones that the description names.</summary>
    private static SeasonForecaster? Season(QuantileEnsemble ensemble, JsonElement json, string hash)
    {
        SeasonDescription description = json.Deserialize(SealedJson.Default.SeasonDescription)
            ?? throw new JsonException();
        bool usable =
            description.Features.SequenceEqual(SeasonColumns.Names)
            && ensemble.Shape is { Steps: 1, TargetScales.Count: 1, Levels.Count: > 1 }
            && ensemble.Shape.Inputs + ensemble.Shape.Context == SeasonColumns.Names.Length;
        return usable ? new SeasonForecaster(ensemble, description, hash) : null;
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(DailyDescription))]
[JsonSerializable(typeof(WeeklyDescription))]
[JsonSerializable(typeof(SeasonDescription))]
internal sealed partial class SealedJson : JsonSerializerContext;
