using System.Collections.Concurrent;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// <c>pretrained</c>: the newest built-in hybrid whose training data end before the reference date. The oldest has
/// seen only simulations, so there is one for any date.
/// </summary>
internal static class BuiltInModels
{
    public const string CompanionFile = "companion.model";

    private static readonly ConcurrentDictionary<string, Lazy<Network>> Opened = new();

    /// <summary>The last dates of the training data; null for simulations only.</summary>
    public static IReadOnlyList<DateOnly?> WeeklyCutOffs { get; } =
    [null, new(2022, 3, 31), new(2023, 9, 30), new(2025, 6, 30)];

    /// <summary>There are no later daily data to train on.</summary>
    public static IReadOnlyList<DateOnly?> DailyCutOffs { get; } = [null, new(2022, 3, 31)];

    /// <summary>The diseases that have a weekly specialist beside each model that has seen real data.</summary>
    public static IReadOnlyList<string> Specialities { get; } = ["flu", "covid", "dengue"];

    /// <summary>The network that judges companion signals. It has seen only simulations.</summary>
    public static WeeklyForecaster Companion => field ??= (WeeklyForecaster)ModelFile.Embedded(CompanionFile);

    public static string FileName(bool weekly, DateOnly? cutOff, string? speciality = null) =>
        $"{(weekly ? "weekly" : "daily")}-{cutOff?.Iso() ?? "simulated"}"
        + (speciality is null ? ".model" : $"-{speciality}.model");

    public static Network Before(DateOnly date, bool weekly)
    {
        DateOnly? cutOff = (weekly ? WeeklyCutOffs : DailyCutOffs).Last(last => last is null || last < date);
        return Opened.GetOrAdd(FileName(weekly, cutOff), name => new Lazy<Network>(() => Open(name, cutOff))).Value;
    }

    private static Network Open(string name, DateOnly? cutOff)
    {
        Network general = ModelFile.Embedded(name);
        return general is WeeklyForecaster weekly && cutOff is not null
            ? weekly.With(Specialities.Select(disease => ModelFile.Embedded(FileName(weekly: true, cutOff, disease))))
            : general;
    }
}
