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

        foreach (SubmissionProblem warning in SubmissionWarnings.Of(hub, file, table, DateTimeOffset.UtcNow))
        {
            log.Warn($"{Path.GetFileName(file)}: {warning}");
        }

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
