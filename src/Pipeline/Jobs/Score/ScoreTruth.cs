using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>
/// Reads what happened for the <c>score</c> job: as a hub's table if it is one, or else as any table of counts.
/// </summary>
internal static class ScoreTruth
{
    public static Outcomes Read(
        CaseInput? truth,
        HubTargets hub,
        string[] targets,
        ReadOptions reading,
        Remarks remarks,
        RunLog log
    )
    {
        if (truth is null)
        {
            return HasFlags(reading)
                ? throw new InputException("the input flags apply to --truth. Give it, or leave them out.")
                : Outcomes.OfHub(hub, targets, remarks) with
                {
                    Locations = reading.Locations,
                };
        }

        bool areCases = hub.Config is null && targets.Intersect(TargetNames.All).Any();
        OutcomeTable? table = HasFlags(reading) ? null : AsHubTable(truth.Source, hub, remarks);
        bool suitsCases = table is { NamesTargets: true } && targets.Except(TargetNames.All).Any();
        if (table is not null && (!areCases || suitsCases))
        {
            return Outcomes.Of([table], targets, remarks) with { Locations = reading.Locations };
        }

        CaseTable counts = truth.Read(reading, log);
        var totals = new Truth(counts.Feeds);
        var series = new Dictionary<string, Func<Unit, double>>();
        string hints = string.Join(
            ' ',
            reading.Where.Select(filter => filter.Value).Append(Path.GetFileName(counts.Source))
        );
        if (areCases)
        {
            series = TargetNames.All.ToDictionary(target => target, Func<Unit, double> (_) => totals.Of);
        }
        else if (NameMatch.Best(hints, targets) is string target)
        {
            Period period = counts.Period;
            series[target] = unit => totals.Of(unit with { Target = CaseTargetOf(unit, hub, period) });
        }
        else
        {
            remarks.Warn(Outcomes.WhichTarget(counts.Source, targets));
        }

        return new Outcomes(counts.Source, [], series);
    }

    /// <summary>The target of <c>forecast</c> that adds up counts as a hub's target does.</summary>
    private static string CaseTargetOf(Unit unit, HubTargets hub, Period ofTable)
    {
        if (NameMatch.SaysCumulative(unit.Target))
        {
            return TargetNames.Cumulative;
        }

        return TargetNames.Of(hub.PeriodOf(unit) is { IsDay: false } period ? period : ofTable);
    }

    /// <summary>Whether a flag other than --location says how to read the table.</summary>
    private static bool HasFlags(ReadOptions reading) =>
        reading.SaysHowToRead || reading is not { From: null, To: null, DropLast: 0 };

    private static OutcomeTable? AsHubTable(string? path, HubTargets hub, Remarks remarks)
    {
        // A pipe or a download can be read only once, and so goes to the reader that takes any layout.
        if (!File.Exists(path) || new FileInfo(path).Length == 0 || !TargetFiles.IsTable(path))
        {
            return null;
        }

        try
        {
            return TargetTable.Of(path, SheetFile.Open(path), hub.Config) is { IsInHubForm: true } table
                ? OutcomeTable.From(table, hub, remarks)
                : null;
        }
        catch (InputException)
        {
            // A table of counts may have any layout, and what is wrong with it is explained there.
            return null;
        }
    }
}
