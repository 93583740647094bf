using System.Collections.Concurrent;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Models;

/// <summary>
/// <c>pretrained</c>: the newest built-in hybrid whose training data end before the reference date. The oldest has
/// seen only simulations, so there is one for any date.
/// </summary>
internal static class BuiltInModels
{
    private static readonly ConcurrentDictionary<string, Lazy<Network>> Opened = new();

    /// <summary>The cut-offs of the partners, which are networks of formats 1 and 2.</summary>
    private static readonly DateOnly?[] DailyCutOffs = [null, new(2022, 3, 31)];
    private static readonly DateOnly?[] WeeklyCutOffs = [new(2022, 3, 31), new(2023, 9, 30), new(2025, 6, 30)];

    /// <summary>The last dates of the generations' training data; null for simulations only.</summary>
    public static IReadOnlyList<DateOnly?> CutOffs { get; } =
    [null, new(1997, 12, 31), new(2011, 12, 31), .. WeeklyCutOffs];

    public static string FileName(DateOnly? cutOff, string kind = "lstm") =>
        $"{kind}-{cutOff?.Iso() ?? "simulated"}.model";

    /// <summary>The generation that serves a date.</summary>
    public static LstmForecaster Before(DateOnly date) => (LstmForecaster)Newest("lstm", CutOffs, date)!;

    /// <summary>The same with the partner of its first four weeks, where there is one.</summary>
    public static IForecaster For(DateOnly date, PeriodKind period) =>
        PartnerBefore(date, period) is Network partner ? new Partnered(Before(date), partner) : Before(date);

    public static Network? PartnerBefore(DateOnly date, PeriodKind period) =>
        period switch
        {
            PeriodKind.Day => Newest("daily", DailyCutOffs, date),
            PeriodKind.Week => Newest("weekly", WeeklyCutOffs, date),
            _ => null,
        };

    private static Network? Newest(string kind, IEnumerable<DateOnly?> cutOffs, DateOnly date)
    {
        string? name = cutOffs
            .Where(cutOff => cutOff is null || cutOff < date)
            .Select(cutOff => FileName(cutOff, kind))
            .LastOrDefault();
        return name is null ? null : Opened.GetOrAdd(name, _ => new(() => ModelFile.Embedded(name))).Value;
    }
}
