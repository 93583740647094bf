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

    /// <summary>The first real one has only the older US tables, and serves backtests of most monthly files.</summary>
    public static IReadOnlyList<DateOnly?> SeasonCutOffs { get; } = [null, new(1997, 12, 31), .. WeeklyCutOffs.Skip(1)];

    /// <summary>The diseases that have a weekly specialist beside each model that has seen real data.</summary>
    public static IReadOnlyList<string> Specialities { get; } = ["flu", "covid", "dengue"];

    /// <summary>The network that judges companion signals. It has seen only simulations.</summary>
    public static WeeklyForecaster Companion => field ??= (WeeklyForecaster)ModelFile.Embedded(CompanionFile);

    /// <summary>Months are forecast by the season network, which also carries weeks on.</summary>
    public static string FileName(PeriodKind period, DateOnly? cutOff, string? speciality = null)
    {
        string network = period switch
        {
            PeriodKind.Day => "daily",
            PeriodKind.Week => "weekly",
            _ => "season",
        };
        return $"{network}-{cutOff?.Iso() ?? "simulated"}" + (speciality is null ? ".model" : $"-{speciality}.model");
    }

    public static Network Before(DateOnly date, PeriodKind period)
    {
        IReadOnlyList<DateOnly?> cutOffs = period switch
        {
            PeriodKind.Day => DailyCutOffs,
            PeriodKind.Week => WeeklyCutOffs,
            _ => SeasonCutOffs,
        };
        DateOnly? cutOff = cutOffs.Last(last => last is null || last < date);
        return Opened.GetOrAdd(FileName(period, cutOff), name => new Lazy<Network>(() => Open(name, cutOff))).Value;
    }

    public static SeasonForecaster SeasonBefore(DateOnly date) => (SeasonForecaster)Before(date, PeriodKind.Month);

    private static Network Open(string name, DateOnly? cutOff)
    {
        Network general = ModelFile.Embedded(name);
        return general is WeeklyForecaster weekly && cutOff is not null
            ? weekly.With(
                Specialities.Select(disease => ModelFile.Embedded(FileName(PeriodKind.Week, cutOff, disease)))
            )
            : general;
    }
}
