using FudanCcdc.Mechanistic.Renewal;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>forecast</c> job: every location of a file, or of one shard of it, on one reference date.</summary>
internal static class ForecastJob
{
    /// <summary>A whole file that ends this long before today has probably stopped being updated.</summary>
    private const int StaleFileDays = 10;

    private const int StaleMonthlyFileDays = 62;

    /// <summary>The report has every view of this many of the largest locations, and the fan of the rest.</summary>
    private const int MostDetailed = 60;

    public static ForecastResult Run(CaseInput input, ForecastOptions options, RunLog log)
    {
        NaturalHistory disease = options.Delays.HistoryOf(
            options.Learning.Disease,
            options.Generation,
            options.Learning.Incubation
        );
        CaseTable data = options.Delays.AddTo(SignalInput.Read(input, options.Reading, options.Signals, log), disease);
        data = options.Learning.Inform(
            data,
            CalendarInput.For(options.CalendarFile, [data], options.ReferenceDate, log)
        );
        StockSigns.Warn(data, options.Reading, log);
        ModelCatalogue catalogue = options.Learning.Catalogue(log) with
        {
            Period = data.Period,
            AllowLookAhead = options.AllowLookAhead,
        };
        IModel model = catalogue.Find(options.Model);
        DateOnly referenceDate = options.ReferenceDate ?? RunningPeriod.AfterFinished(data, options.Reading, log);
        Horizon horizon = Horizon.Choose(options.Target, options.Horizon, data);
        var questions = SeasonQuestions.Of(options, data, referenceDate, horizon, log);
        Populations populations = PopulationInput.Read(options.PopulationFile, options.Populations, data, log);
        Subject? givenSubject = SubjectChoice.Given(options.Total, data);
        Annex annex = RateInput.AnnexOf(data, options.Per, populations);
        Dictionary<string, string> names = NameInput.Read(options.NamesFile, options.PopulationFile, data, log);
        PreviousRun? previous = options.Previous is string folder
            ? PreviousRun.Read(folder, data, referenceDate, horizon, log)
            : null;
        BedStep? beds = options.Beds is null
            ? null
            : BedStep.Of(options.Beds, input, options.Reading, data, horizon.Period, log);

        // Every shard trains on the whole file, and so arrives at the same model.
        ReadyModel ready = model.PrepareOn([data], referenceDate, options.Seed);
        Shard? shard = options.Invocation?.Shard;
        CaseTable own = data with { Feeds = shard?.Of(data.Feeds) ?? data.Feeds };
        Horizon withPaths = horizon with { RunsOn = true, IsJoint = questions.Samples > 0 };
        Outlook outlook = log.Track("Forecasting", data.Hierarchy?.Nodes.Length ?? own.Feeds.Count, advance =>
            Route.Forecast(ready, own, referenceDate, withPaths, populations, advance)
        );
        if (shard is null && outlook.Places.All(place => place.Failure is not null))
        {
            throw new InputException($"{data.Source}: {outlook.Places[0].Location}: {outlook.Places[0].Failure}");
        }

        var summarizer = new LocationSummarizer(outlook, disease)
        {
            IsSeasonal = options.Learning.Disease is Disease.Flu or Disease.Rsv,
        };
        var choice = new SubjectChoice(data, outlook.Reported, horizon);
        Subject subject = givenSubject ?? choice.Guess();

        HashSet<string> detailed = Largest(data, outlook.Reported, first: subject.Row);
        var replay = new TrackRecordStep(model, data, outlook, options.Seed);
        (Dictionary<string, TrackRecord> records, string recordNote) = replay.Run(
            options.TrackRecordWeeks,
            [.. own.Feeds.Where(feed => detailed.Contains(feed.Location))]
        );
        LocationSummarizer ofLocations = summarizer with { Detailed = detailed, Records = records };
        var paths = new SamplePaths(outlook);
        BedOutlook[]? bedsByPlace = beds?.Run(ready, outlook, data.Hierarchy);

        // The sum is one series, so it is forecast beside the locations' summaries. Merging takes it from the first shard.
        bool hasSum = subject.Kind == SubjectKind.Sum && shard is (null or { Index: 1 });
        Task<SumSummary?> sum = Task.Run(() => hasSum ? Sum() : null);

        IForecaster forecaster = ready.For(referenceDate, catalogue.Period.Kind);
        var summary = new ForecastSummary(
            data.Source,
            model.Name,
            referenceDate,
            horizon,
            disease.Generation.Mean,
            [.. Notices(options, outlook, model, forecaster), .. NoticesOfSignals(data, outlook, ready)],
            Cores.Map([.. outlook.Places.Index()], place =>
                Summarize(place.Item, own.Feeds[place.Index], bedsByPlace?[place.Index])
            )
        )
        {
            Label = ValueLabel.Of(data, options.Label),
            DiseaseName = options.Learning.Disease is Disease named and not Disease.Unknown
                ? DiseaseNames.InProse(named)
                : options.Reading.Where.FirstOrDefault(filter => Vocabulary.Disease.In(filter.Key)).Value,
            Annex = annex,
            Names = names,
            Divisions = Division.Of(data.Hierarchy),
            HasBeds = beds is not null,
            Previous = previous?.Summary,
            GenerationSd = disease.Generation.Deviation,
            DelayDays = disease.Delay.Mean,
            RecordNote = recordNote,
            HasThresholds = questions.Thresholds is not null,
            Intervention = questions.Intervention,
            HasDays = horizon.Period.IsDay || data.Period.IsDay,
            IsShard = shard is not null,
            Subject = subject,
            Sum = sum.GetAwaiter().GetResult(),
        };

        JsonObject record = RunRecord.Begin("forecast", data, options.Seed, horizon, options.Invocation?.Flags ?? []);
        record["reference_date"] = referenceDate.Iso();
        record[PreviousRun.SubjectKey] = PreviousRun.SubjectOf(data);
        record["model"] = RunRecord.Describe(model.Name, forecaster);
        if (horizon.Period.IsWeek)
        {
            record["season_model"] = RunRecord.Describe(model.Name, forecaster.Far);
        }

        if (questions.Intervention is not null)
        {
            record["what_if"] = questions.Intervention.Assumptions;
        }

        RunRecord.AddPopulations(record, populations);
        return new ForecastResult(outlook, summary, catalogue.Nonlocal, record, shard)
        {
            SampleCount = questions.Samples,
            Seed = options.Seed,
        };

        SumSummary? Sum()
        {
            int[] parts = givenSubject is null ? choice.Widest() : choice.Current;
            if (
                new SumStep(data, outlook, choice.Current, parts).Run(ready, questions, summarizer, beds)
                is not SumSummary made
            )
            {
                return null;
            }

            annex.AddSum(made.Location.Name, parts.Select(part => data.AllFeeds[part].Location));
            return made with { Location = previous?.Compared(made.Location) ?? made.Location };
        }

        LocationSummary Summarize(PlaceOutlook place, CaseFeed feed, BedOutlook? ownBeds)
        {
            place = place with { Flags = [.. place.Flags, .. ownBeds?.Flags ?? []] };

            LocationSummary made = ofLocations.Summarize(place, feed, questions.Answer(outlook, place, paths, ownBeds));
            return previous?.Compared(made) ?? made;
        }
    }

    private static HashSet<string> Largest(CaseTable data, Panel reported, string? first)
    {
        IEnumerable<History> largest = data.ChosenIndices()
            .Select(place => reported.Histories[place])
            .OrderByDescending(history => history.Location == first)
            .ThenByDescending(history => Repairs.Total(history.AsRead.Counts.Span).Sum);
        return [.. largest.Take(MostDetailed).Select(history => history.Location)];
    }

    private static IEnumerable<string> NoticesOfSignals(CaseTable data, Outlook outlook, ReadyModel model)
    {
        if (!model.StartsFromNowcast)
        {
            return data.Signals.Take(1).Select(_ => $"signal: {model.Name} is a baseline, and uses none");
        }

        IEnumerable<SignalEffect> effects = outlook.Places.SelectMany(place => place.Effects);
        return effects
            .Where(effect => !effect.IsCurrent)
            .Select(effect => effect.Name)
            .Distinct()
            .Select(name => $"signal: {name} is not used, since it ends over a period before the counts")
            .Concat(SignalDoubts.Of(outlook.Panel));
    }

    private static IEnumerable<string> Notices(
        ForecastOptions options,
        Outlook outlook,
        IModel model,
        IForecaster forecaster
    )
    {
        DateOnly referenceDate = outlook.ReferenceDate;
        int staleDays = outlook.Horizon.Period.IsMonth ? StaleMonthlyFileDays : StaleFileDays;
        bool wantsToday = options.Invocation is not null && options.ReferenceDate is null && options.Reading.To is null;
        if (wantsToday && DateOnly.FromDateTime(DateTime.Now).DaysAfter(referenceDate) > staleDays)
        {
            yield return $"stale: the data end before {referenceDate.Iso()}, more than {staleDays} days ago, "
                + "so this is no forecast from today";
        }

        if (options.CalendarFile is not null && !model.ReadsCalendar)
        {
            yield return CalendarInput.Unread(model.Name);
        }

        if (forecaster.TrainedUntil is DateOnly until && until >= referenceDate)
        {
            yield return $"look-ahead: {model.Name} was trained on data up to {until.Iso()}, after the reference date";
        }
    }
}
