using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>What happened, from one or more tables. The first that knows an outcome gives it.</summary>
/// <param name="Source">Where from, for messages.</param>
/// <param name="Tables">The tables that name their targets.</param>
/// <param name="Series">For a target, the outcomes in a table that names none.</param>
internal sealed record Outcomes(
    string Source,
    IReadOnlyList<OutcomeTable> Tables,
    IReadOnlyDictionary<string, Func<Unit, double>> Series
)
{
    /// <summary>The only locations that are to be scored; all if empty.</summary>
    public IReadOnlyList<string> Locations { get; init; } = [];

    /// <summary>A hub's own answers.</summary>
    public static Outcomes OfHub(HubTargets hub, string[] targets, Remarks remarks)
    {
        TargetTable[] found = TargetFiles.Answers(hub.Config!);
        if (found.Length == 0)
        {
            throw new InputException(
                $"{TargetFiles.FolderOf(hub.Config!)} has no table of target data or oracle output. Give --truth FILE."
            );
        }

        HubTarget[] all =
        [
            .. hub.Config!.Rounds.SelectMany(HubTarget.Of)
                .Where(target => targets.Contains(target.Name))
                .DistinctBy(target => target.Name),
        ];
        TargetTable[] usable = Array.FindAll(found, table => !HoldsUnwantedTotals(table, all, remarks));
        TargetTable[] columns = Array.FindAll(usable, table => table.MeasureHeader is not null);
        IEnumerable<TargetTable> whole = usable
            .Except(columns)
            .Where(table => table.TargetColumn >= 0 || all.Length == 0 || all.Any(target => MayHold(table, target)));
        Outcomes outcomes = Of([.. whole.Select(table => OutcomeTable.From(table, hub, remarks)!)], targets, remarks);
        var series = outcomes.Series.ToDictionary();
        List<string> sources = outcomes.Source == "" ? [] : [outcomes.Source];
        foreach (
            HubTarget target in all.Where(target => outcomes.Tables.Count == 0 && !series.ContainsKey(target.Name))
        )
        {
            if (ColumnChoice.For(target, all, columns) is TargetTable column)
            {
                series[target.Name] = OutcomeTable.From(column, hub, remarks)!.Number;
                sources.Add(column.Source);
                if (ColumnChoice.Doubt(target, column) is string doubt)
                {
                    remarks.Warn(doubt);
                }
            }
        }

        outcomes = outcomes with
        {
            Series = series,
            Source = sources.Count > 0 ? string.Join(", ", sources) : found[0].Path,
        };
        remarks.Note($"What happened is read from {outcomes.Source}.");
        return outcomes;

        bool MayHold(TargetTable table, HubTarget target) =>
            !ColumnChoice.IsAboutAnother(table, target)
            && (
                NameMatch.Shared(table.Name, target.Description) > 0
                || ColumnChoice.Preferred(target, all, columns) is null
            );
    }

    private static bool HoldsUnwantedTotals(TargetTable table, HubTarget[] targets, Remarks remarks)
    {
        bool saysTotals = table.TargetColumn < 0 && NameMatch.SaysCumulative($"{table.Name} {table.MeasureHeader}");
        if (!saysTotals || targets.Any(target => target.IsCumulative))
        {
            return false;
        }

        remarks.Warn($"{table.Source} is not used, since it holds running totals. Give it with --truth FILE.");
        return true;
    }

    /// <summary>A table that names no target is taken for the one that its name suggests, if that is mutual.</summary>
    public static Outcomes Of(IReadOnlyList<OutcomeTable> tables, string[] targets, Remarks remarks)
    {
        var series = new Dictionary<string, Func<Unit, double>>();
        string[] unnamed =
        [
            .. tables.Where(table => !table.NamesTargets).Select(table => Path.GetFileName(table.Path)),
        ];
        foreach (OutcomeTable table in tables)
        {
            if (table.Disputed > 0)
            {
                remarks.Warn(
                    $"{table.Path}: left out {table.Disputed.Of("outcome")} that it gives twice with different values."
                );
            }

            string name = Path.GetFileName(table.Path);
            if (table.NamesTargets)
            {
                continue;
            }

            if (NameMatch.Best(name, targets) is string target && NameMatch.Best(target, unnamed) == name)
            {
                series[target] = table.Number;
            }
            else
            {
                remarks.Warn(WhichTarget(table.Path, targets));
            }
        }

        string source = string.Join(", ", tables.Select(table => table.Path));
        return new Outcomes(source, [.. tables.Where(table => table.NamesTargets)], series);
    }

    public static string WhichTarget(string source, string[] targets) =>
        $"{source} is not used, since it does not say which target it holds ({string.Join(", ", targets)}). "
        + "Give --truth FILE with --target-name NAME.";

    /// <summary>NaN if unknown.</summary>
    public double Number(Unit unit)
    {
        double named = Tables.Select(table => table.Number(unit)).FirstOrDefault(double.IsFinite, double.NaN);
        return double.IsNaN(named) && Series.TryGetValue(unit.Target, out Func<Unit, double>? series) && unit.IsDated()
            ? series(unit)
            : named;
    }

    public string? Category(Unit unit) =>
        Tables.Select(table => table.Category(unit)).OfType<string>().FirstOrDefault();
}
