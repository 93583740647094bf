using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>validate</c> job: a hub's checks on one file, offline.</summary>
internal static class ValidateJob
{
    public static IReadOnlyList<SubmissionProblem> Run(HubConfig hub, string file, RunLog log)
    {
        log.StopIfCancelled();
        if (!File.Exists(file))
        {
            return [new("file_exists", "there is no such file. Check the path.")];
        }

        TextRows table;
        try
        {
            table = TextRows.Read(file);
        }
        catch (InputException error)
        {
            return [new("file_read", error.Message.Replace($"{file}: ", "", StringComparison.Ordinal))];
        }

        List<SubmissionProblem> warnings = [.. SubmissionWarnings.Of(hub, file, DateTimeOffset.UtcNow)];
        List<SubmissionProblem> problems = [.. WithDates(hub, file, table, log)];
        SubmissionProblem[] misdated = [.. problems.Where(problem => problem.Rule == RowChecks.DateRule)];
        if (misdated.Length > 0 && !hub.OptsInto(RowChecks.DateRule))
        {
            warnings.Add(new(RowChecks.DateRule, $"{misdated[0].Message} That is so in {misdated.Length.Of("row")}."));
            problems = [.. SubmissionChecks.Problems(hub, file, table.Header, table.Rows, checksDates: false)];
        }

        HubRound? round = SubmissionName.Of(file) is SubmissionName name ? hub.FindRound(name.RoundId) : null;
        if (round is not null && PopulationCheck.Problem(hub, round, table) is SubmissionProblem tooMany)
        {
            (hub.OptsInto(PopulationCheck.Rule) ? problems : warnings).Add(tooMany);
        }

        foreach (SubmissionProblem warning in warnings)
        {
            log.Warn($"{Path.GetFileName(file)}: {warning}");
        }

        return problems;
    }

    /// <summary>Every problem, if dates must follow from horizons.</summary>
    private static IReadOnlyList<SubmissionProblem> WithDates(HubConfig hub, string file, TextRows table, RunLog log)
    {
        IReadOnlyList<SubmissionProblem> problems = SubmissionChecks.Problems(hub, file, table.Header, table.Rows);
        bool datesAreInDoubt = problems.Any(problem => problem.Rule == RowChecks.DateRule);
        if (!datesAreInDoubt)
        {
            return problems;
        }

        // The listed dates only suggest how a hub counts horizons. The files that it has accepted settle it.
        SubmissionName name = SubmissionName.Of(file)!;
        HubRound round = hub.FindRound(name.RoundId)!;
        DateOnly origin = round.Date!.Value;
        HubTarget? dated = HubTarget
            .Of(round)
            .FirstOrDefault(target =>
                target.StepDays is not null && HorizonDates.FromListedDates(target.Task, origin) is not null
            );
        if (dated is null)
        {
            return problems;
        }

        DateRule rule = new DateRules(hub, name.ModelId).For(origin, dated, observed: origin);
        log.Note($"Horizon 0 ends on {rule.Dates.Zero.Iso()}, by {rule.Source}.");
        return SubmissionChecks.Problems(hub, file, table.Header, table.Rows, rule.Dates);
    }
}
