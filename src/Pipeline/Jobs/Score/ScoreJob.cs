using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>score</c> job: anyone's forecasts against what happened.</summary>
internal static class ScoreJob
{
    public static ScoreResult Run(
        IReadOnlyList<ForecastInput> given,
        CaseInput? truth,
        ScoreOptions options,
        RunLog log
    )
    {
        if (given.Count == 0)
        {
            throw new InputException("there is nothing to score. Give at least one table of forecasts.");
        }

        string? hubFolder = given.Select(input => input.HubFolder).OfType<string>().FirstOrDefault();
        var hub = new HubTargets(hubFolder is null ? null : HubConfig.Open(hubFolder));
        if (truth is null && hubFolder is null)
        {
            throw new InputException("these forecasts are in no hub, so there is no target data. Give --truth FILE.");
        }

        var entries = ScoreEntries.Find(given, options.RelativeTo);
        var remarks = new Remarks();
        try
        {
            Team[] teams = log.InTurn("Reading forecasts", [.. entries.Models], model =>
                Team.Read(model.Key, model.Where(MayBeWanted), hub, options.Includes, remarks, log)
            );
            string[] series = SeriesTargets(teams, hub, options);
            Outcomes outcomes = ScoreTruth.Read(truth, hub, series, options.Reading, remarks, log);
            ScoredModel[] models = Array.ConvertAll(teams, new TeamScorer(hub, outcomes, series, remarks).Score);
            RequireScores(models, teams, entries, outcomes.Source, remarks);

            var scores = new ScoreTable(models, entries.Baseline ?? DefaultBaseline(models));
            RemarkOnComparisons(scores, remarks);
            return new ScoreResult(scores, remarks.Warnings);
        }
        finally
        {
            // They also explain a run that found nothing to score.
            remarks.SayIn(log);
        }

        // A hub has thousands of files, each named after its round.
        bool MayBeWanted(TeamFile file) =>
            !file.IsOptional || TeamFiles.RoundOf(file.Source) is not DateOnly round || options.Includes(round);
    }

    /// <summary>The targets that a series of outcomes could be of.</summary>
    private static string[] SeriesTargets(Team[] teams, HubTargets hub, ScoreOptions options)
    {
        TeamForecast[] all = [.. teams.SelectMany(team => team.Forecasts)];
        if (all.Length == 0)
        {
            throw new InputException(
                "no forecast is left to score. Check the files, and any --origins, --horizons or --target-name."
            );
        }

        string[] forecast =
        [
            .. all.Where(one => !one.IsPmf && one.Unit.IsDated()).Select(one => one.Unit.Target).Distinct(),
        ];
        bool wereChosen = options.Targets.Count > 0 && forecast.Length > 0;
        return wereChosen
            ? forecast
            : [.. forecast.Union(hub.SeriesIn(all.Select(one => one.Unit.ReferenceDate).ToHashSet()))];
    }

    /// <summary>
    /// A model that was asked for by name must be scored. One that was merely in a folder need not be.
    /// </summary>
    private static void RequireScores(
        ScoredModel[] models,
        Team[] teams,
        ScoreEntries entries,
        string truth,
        Remarks remarks
    )
    {
        bool isAnyScored = models.Any(model => model.Units.Length > 0);
        foreach (string name in models.Where(model => model.Units.Length == 0).Select(model => model.Name))
        {
            string fault = $"{truth} has the outcome of none of {name}'s forecasts.";
            if (!isAnyScored || name == entries.Baseline || entries.Models[name].Any(file => !file.IsOptional))
            {
                string[] own =
                [
                    .. teams.First(team => team.Name == name).Forecasts.Select(one => one.Unit.Target).Distinct(),
                ];
                string[] scored =
                [
                    .. models.SelectMany(model => model.Units).Select(one => one.Unit.Target).Distinct(),
                ];
                throw new InputException(
                    isAnyScored && own.Length > 0 && !own.Intersect(scored).Any()
                        ? $"{fault} It forecasts {LocationNames.Some(own)}, and the others {LocationNames.Some(scored)}. If those are one target, give them one name."
                        : $"{fault} Check that the location names and dates match, or give a later --truth."
                );
            }

            remarks.Warn(fault);
        }
    }

    /// <summary>The fullest of the models that are called a baseline, or else of all.</summary>
    private static string DefaultBaseline(ScoredModel[] models) =>
        models
            .Where(model => model.Units.Length > 0)
            .MaxBy(model => (model.Name.Contains("baseline", StringComparison.OrdinalIgnoreCase), model.Units.Length))!
            .Name;

    private static void RemarkOnComparisons(ScoreTable scores, Remarks remarks)
    {
        ILookup<string, string> targets = scores
            .Rows.Where(row => row.IsOverall)
            .ToLookup(row => row.Model, row => row.Target);
        foreach (IGrouping<string, string> own in targets.Where(own => !own.Intersect(targets[scores.Baseline]).Any()))
        {
            remarks.Warn(
                $"{own.Key} has no ratio: it forecasts {LocationNames.Some([.. own])}, and {scores.Baseline} "
                    + $"{LocationNames.Some([.. targets[scores.Baseline]])}. If those are one target, give "
                    + "them one name."
            );
        }

        foreach (ScoreRow row in scores.Rows.Where(row => row.IsOverall))
        {
            bool baselineHasTarget = scores.Overall(row.Target).Any(other => other.Model == scores.Baseline);
            if (row.Pairs.Length == 0 && baselineHasTarget)
            {
                remarks.Warn(
                    $"{row.Model} has no ratio for {row.Target}: it shares no reference date, location and target date "
                        + $"with {scores.Baseline}."
                );
            }

            foreach ((ScoredForecast model, ScoredForecast baseline) in row.Pairs)
            {
                if (!model.Levels.SequenceEqual(baseline.Levels))
                {
                    remarks.Count(
                        row.Model,
                        model.Unit,
                        "scored on other quantile levels than the baseline's, which shifts the WIS"
                    );
                }
            }
        }
    }
}
