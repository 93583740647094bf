using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Hubs;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>submit</c> job: from a hub's checkout to a file that the hub accepts.</summary>
internal static class SubmitJob
{
    /// <summary>No hub puts its horizon 0 more than a year from its round.</summary>
    public const int FurthestHorizonZero = 366;

    /// <summary>A refusal is one line, so it gives only the first few reasons.</summary>
    private const int ReasonsInRefusal = 3;

    public static SubmitResult Run(string folder, string modelId, SubmitOptions options, RunLog log)
    {
        ModelId id = ModelId.Parse(modelId);
        HubConfig hub = HubConfig.Open(folder);
        SubmissionSettings settings = SubmissionSettings.Read(options.SettingsFile, hub.Folder);
        RequireForecastHub(hub);
        RequireTargets(hub, [.. options.Targets, .. settings.Derived().Select(pair => pair.Source)]);

        // A wrong model name or calendar must not pass for a target that cannot be forecast.
        ModelCatalogue catalogue = options.Learning.Catalogue(log);
        IModel named = catalogue.Find(options.Model);
        if (options.CalendarFile is not null)
        {
            CalendarInput.Read(options.CalendarFile);
            if (!named.ReadsCalendar)
            {
                log.Warn(CalendarInput.Unread(named.Name));
            }
        }

        HubObservations data = ReadData(hub, id, options, log);
        HubRound round = options.Round is string name ? FindRound(hub, name) : data.FirstRoundAhead(hub);
        string path = id.OutputPath(hub.Admin.ModelOutputFolder, round.Id, FormatOf(hub, round, options));
        if (round.Origin() is null)
        {
            throw new InputException($"{hub.Folder}: the round '{round.Id}' has no date to forecast from.");
        }

        var remarks = new Remarks();
        remarks.Note($"Round {round.Id}.");
        var questions = new RoundAnswers(round, data, settings, Forecast, remarks) { UsesSignals = !options.NoSignals };
        List<Answer> answers = questions.All();
        string reasons = string.Join(' ', remarks.LeftOutLines.Take(ReasonsInRefusal));
        if (answers.Count == 0)
        {
            throw new InputException($"{folder}: nothing can be forecast for round {round.Id}. {reasons}".TrimEnd());
        }

        TextRows table = SubmissionTable.From(round, answers);
        if (SubmissionChecks.Problems(hub, path, table.Header, table.Rows, questions.SharedDates) is [var problem, ..])
        {
            throw new InputException($"{folder}: the hub would reject the file. {problem} {reasons}".TrimEnd());
        }

        bool hasMetadata = SubmitResult.HasMetadata(folder, id.MetadataPath);
        MetadataSkeleton? metadata = hasMetadata ? null : MetadataSkeleton.For(folder, id, options.Model);
        if (metadata?.FitsSchema == false)
        {
            remarks.Warn($"The hub's schema asks more of {id.MetadataPath} than a skeleton can give. Complete it.");
        }

        remarks.SayIn(log);
        return new SubmitResult(folder, path, id.MetadataPath, table)
        {
            Round = round.Id,
            LeftOut = [.. remarks.LeftOutLines],
            Metadata = metadata,
            Parquet = path.EndsWith(".parquet", StringComparison.Ordinal) ? new SubmissionParquet(hub, round) : null,
        };

        Outlook Forecast(CaseTable cases, Period period, DateOnly cutoff)
        {
            log.StopIfCancelled();
            cases = options.Learning.Inform(cases, CalendarInput.For(options.CalendarFile, [cases], cutoff, log));
            ReadyModel model = (catalogue with { Period = cases.Period })
                .Find(options.Model)
                .PrepareOn([cases], cutoff, options.Seed);
            if (model.For(cutoff, cases.Period.Kind).TrainedUntil is DateOnly until && until >= cutoff)
            {
                remarks.Warn($"look-ahead: {model.Name} was trained on data up to {until.Iso()}, after the round.");
            }

            Outlook outlook = Route.Forecast(
                model,
                cases,
                cutoff,
                Horizon.AsFarAsModelsReach(period),
                data.Locations.Populations
            );
            foreach (string flag in SignalDoubts.Of(outlook.Panel))
            {
                remarks.Warn(flag + ".");
            }

            return outlook;
        }
    }

    private static HubObservations ReadData(HubConfig hub, ModelId id, SubmitOptions options, RunLog log)
    {
        int? zero = Settings.InRange(
            options.HorizonZero,
            nameof(options.HorizonZero),
            -FurthestHorizonZero,
            FurthestHorizonZero
        );
        var locations = new HubLocations(hub, options.PopulationFile);
        HubRound? round = options.Round is null ? null : hub.FindRound(options.Round);
        var anyLayout = new UsersTables(hub, locations, options.Reading, log)
        {
            ReadOn = round?.Origin() is DateOnly origin ? round.Cutoff(firstAsked: origin) : DateOnly.MaxValue,
        };
        return new HubObservations(
            TargetFiles.Observations(hub, options.DataFile, options.Reading, anyLayout),
            locations,
            new DateRules(hub, id.ToString(), zero),
            isChosenFile: options.DataFile is not null || options.Reading.SaysHowToRead
        )
        {
            Wanted = options.Targets,

            Targets = [.. hub.Rounds.Reverse().SelectMany(HubTarget.Of).DistinctBy(target => target.Name)],
            Reading = options.Reading,
        };
    }

    private static HubRound FindRound(HubConfig hub, string id) =>
        hub.FindRound(id)
        ?? throw new InputException(
            $"{hub.Folder}: there is no round '{id}'. Its rounds go from {hub.Rounds[0].Id} to {hub.Rounds[^1].Id}."
        );

    private static void RequireForecastHub(HubConfig hub)
    {
        if (hub.Rounds.SelectMany(round => round.Tasks).All(task => TaskIdValues.ScenarioColumn(task) is not null))
        {
            throw new InputException($"{hub.Folder}: this is a scenario hub, and submit makes forecasts only.");
        }
    }

    private static void RequireTargets(HubConfig hub, string[] names)
    {
        HubTarget[] targets = [.. hub.Rounds.SelectMany(HubTarget.Of).Distinct()];
        if (names.FirstOrDefault(name => !targets.Any(target => target.IsCalled(name))) is string unknown)
        {
            string known = string.Join(", ", targets.Select(target => $"'{target.Name}'").Distinct());
            throw new InputException($"{hub.Folder}: there is no target '{unknown}'. It has {known}.");
        }
    }

    private static string FormatOf(HubConfig hub, HubRound round, SubmitOptions options)
    {
        string[] written = options.Parquet ? ["parquet"] : ["csv", "parquet"];
        return written.FirstOrDefault(format => round.FileFormats.Count == 0 || round.FileFormats.Contains(format))
            ?? throw new InputException(
                $"{hub.Folder}: the hub takes only {string.Join(" or ", round.FileFormats)} files, "
                    + $"and submit would write {string.Join(" or ", written)}."
            );
    }
}
