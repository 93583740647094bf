using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>What scoring needs from a hub's configuration. Without a hub, it knows only the usual columns.</summary>
internal sealed class HubTargets
{
    private readonly ILookup<string, (HubRound Round, HubTarget Target)> byName;
    private readonly Dictionary<(string, DateOnly), HubTarget?> found = [];
    private readonly Dictionary<(string, DateOnly), HorizonDates?> dates = [];
    private readonly DateRules? rules;

    public HubTargets(HubConfig? config)
    {
        Config = config;
        IReadOnlyList<HubRound> rounds = config?.Rounds ?? [];
        rules = config is null ? null : new DateRules(config);
        byName = rounds
            .SelectMany(HubTarget.Of, (round, target) => (Round: round, Target: target))
            .ToLookup(entry => entry.Target.Name);
        TargetColumns = [.. byName.SelectMany(entries => entries.First().Target.Keys.Keys).Distinct()];
        OriginColumns = [.. rounds.Select(round => round.IdColumn).OfType<string>().Union(RoundDates.OriginColumns)];
        DateColumns =
        [
            .. ModelTask.DateColumns.Union(
                rounds.SelectMany(round => round.Tasks).Select(task => task.DateColumn).OfType<string>()
            ),
        ];
        string[] others = [.. TargetColumns, .. OriginColumns, .. DateColumns, ModelTask.HorizonColumn, "target"];
        IEnumerable<string> taskIds = rounds.SelectMany(round => round.Columns.Except(round.DerivedTaskIds));
        PlaceColumns = [.. taskIds.Prepend("location").Except(others)];
    }

    public HubConfig? Config { get; }

    public IReadOnlyList<string> TargetColumns { get; }

    public IReadOnlyList<string> OriginColumns { get; }

    public IReadOnlyList<string> PlaceColumns { get; }

    public IReadOnlyList<string> DateColumns { get; }

    /// <summary>The target of files that name none, in a hub that has only one.</summary>
    public string? OnlyTarget => byName.Count == 1 ? byName.First().Key : null;

    /// <summary>The targets that are a number for each period, in the rounds of these dates.</summary>
    public IEnumerable<string> SeriesIn(IReadOnlySet<DateOnly> rounds) =>
        byName
            .Where(entries => entries.Any(entry => IsSeries(entry.Target) && IsAmong(entry.Round, rounds)))
            .Select(entries => entries.Key);

    /// <summary>A pmf's categories in the hub's order; empty if the hub does not list them.</summary>
    public IReadOnlyList<string> Categories(Unit unit) => Find(unit)?.Task.Output("pmf")?.Ids.All ?? [];

    public bool IsUnordered(Unit unit) => Find(unit)?.Metadata.Type is "nominal" or "compositional";

    public bool IsShare(Unit unit) =>
        (TargetUnits.Named(Find(unit)?.Metadata.Units ?? "") ?? TargetUnits.Named(unit.Target))?.IsShare() ?? false;

    /// <summary>By the hub's word, or else the target's name. A running total, or a peak, is a day's value.</summary>
    public Period PeriodOf(Unit unit)
    {
        string[] words = Find(unit)?.Metadata.TimeUnit is string stated ? [stated] : NameMatch.Words(unit.Target);
        if (!unit.IsDated() || NameMatch.SaysCumulative(unit.Target))
        {
            return Period.Day;
        }

        if (words.Contains("wk") || words.Contains("week"))
        {
            return Period.WeekEndingOn(unit.EndDate);
        }

        return words.Contains("month") ? Period.Month : Period.Day;
    }

    /// <summary>The date of a forecast that gives only its horizon; null unless it steps by a period.</summary>
    public DateOnly? EndOf(Unit unit)
    {
        if (!dates.TryGetValue((unit.Target, unit.ReferenceDate), out HorizonDates? rule))
        {
            rule = Find(unit) is { StepDays: not null } target
                ? rules!.For(unit.ReferenceDate, target, observed: unit.ReferenceDate).Dates
                : null;
            dates[(unit.Target, unit.ReferenceDate)] = rule;
        }

        return rule?.EndOf(unit.Horizon);
    }

    /// <summary>The targets of a unit's round that are a choice among dates, with those dates.</summary>
    public IEnumerable<(string Target, IReadOnlyList<string> Dates)> DateTargets(Unit unit) =>
        byName
            .Select(entries => (Target: entries.Key, Dates: Categories(unit with { Target = entries.Key })))
            .Where(target => target.Dates.Count > 0 && target.Dates.All(date => Formats.ParseIso(date) is not null));

    private static bool IsSeries(HubTarget target) =>
        target.Metadata.IsStepAhead && target.Task.OutputTypes.Any(output => output.Name is not ("pmf" or "cdf"));

    private static bool IsAmong(HubRound round, IReadOnlySet<DateOnly> dates) =>
        round.Date is not DateOnly date || dates.Contains(date);

    /// <summary>The target in the unit's round, or else in the last round that has it.</summary>
    private HubTarget? Find(Unit unit)
    {
        if (!found.TryGetValue((unit.Target, unit.ReferenceDate), out HubTarget? best))
        {
            best = byName[unit.Target]
                .OrderBy(entry => entry.Round.Date == unit.ReferenceDate)
                .ThenBy(entry => entry.Target.Task.Output("pmf") is not null)
                .Select(entry => entry.Target)
                .LastOrDefault();
            found[(unit.Target, unit.ReferenceDate)] = best;
        }

        return best;
    }
}
