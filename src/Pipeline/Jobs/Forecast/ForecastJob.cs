using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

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
        var setup = ForecastSetup.Of(input, options, log);
        (CaseTable data, IModel model, DateOnly referenceDate, Horizon horizon) = setup;

        // Every shard trains on the whole file, and so arrives at the same model.
        ReadyModel ready = model.PrepareOn([data], referenceDate, options.Seed);
        Shard? shard = options.Invocation?.Shard;
        CaseTable own = data with { Feeds = shard?.Of(data.Feeds) ?? data.Feeds };
        var lineup = Lineup.Of(own, referenceDate);
        var choice = new SubjectChoice(data, lineup.Rows.Reported, horizon);
        Subject subject = setup.Subject ?? choice.Guess();
        if (
            subject.Kind == SubjectKind.Sum
            && choice.PartsOfSum(isAskedFor: setup.Subject is not null) is SumParts parts
        )
        {
            // Merging takes the sum from the first shard.
            var added = new AddedSum(data, lineup.Rows, parts);
            lineup = lineup.With(added, isChosen: shard is null or { Index: 1 });
            setup.Annex.AddSum(added.Name, added.PartNames);
        }

        Horizon withPaths = horizon with { RunsOn = true, IsJoint = setup.Questions.Samples > 0 };
        Outlook outlook = log.Track("Forecasting", Route.Settled(ready, lineup, withPaths).Needed.Count, advance =>
            Route.Forecast(ready, lineup, withPaths, setup.Populations, advance)
        );
        if (shard is null && outlook.Places.All(place => place.Failure is not null))
        {
            throw new InputException($"{data.Source}: {outlook.Places[0].Location}: {outlook.Places[0].Failure}");
        }

        var summarizer = new LocationSummarizer(outlook, setup.Disease)
        {
            IsSeasonal = options.Learning.Disease is Disease.Flu or Disease.Rsv,
        };
        HashSet<string> detailed = Largest(data, outlook.Reported, first: subject.Row);
        var replay = new TrackRecordStep(model, data, outlook, options.Seed);
        (Dictionary<string, TrackRecord> records, string recordNote) = replay.Run(
            options.TrackRecordWeeks,
            [.. own.Feeds.Where(feed => detailed.Contains(feed.Location))]
        );
        LocationSummarizer ofLocations = summarizer with { Detailed = detailed, Records = records };
        var paths = new SamplePaths(outlook);
        Dictionary<string, BedOutlook>? beds = setup.Beds?.Run(ready, outlook, lineup.Sum);
        Task<SumSummary?> sum = Task.Run(() =>
            (outlook.Sum, lineup.Sum) is ({ Failure: null } place, AddedSum added) ? SummarizeSum(place, added) : null
        );

        IForecaster forecaster = ready.For(referenceDate, setup.Catalogue.Period.Kind);
        var summary = new ForecastSummary(
            data.Source,
            model.Name,
            referenceDate,
            horizon,
            setup.Disease.Generation.Mean,
            [.. Notices(options, outlook, model, forecaster), .. NoticesOfSignals(data, outlook, ready)],
            Cores.Map([.. outlook.Places.Index()], place =>
                Summarize(place.Item, own.Feeds[place.Index], beds?[place.Item.Location])
            )
        )
        {
            Label = ValueLabel.Of(data, options.Label),
            DiseaseName = options.Learning.Disease is Disease named and not Disease.Unknown
                ? DiseaseNames.InProse(named)
                : options.Reading.Where.FirstOrDefault(filter => Vocabulary.Disease.In(filter.Key)).Value,
            Annex = setup.Annex,
            Names = setup.Names,
            Divisions = Division.Of(data.Hierarchy),
            HasBeds = setup.Beds is not null,
            Previous = setup.Previous?.Summary,
            GenerationSd = setup.Disease.Generation.Deviation,
            DelayDays = setup.Disease.Delay.Mean,
            RecordNote = recordNote,
            HasThresholds = setup.Questions.Thresholds is not null,
            Intervention = setup.Questions.Intervention,
            HasDays = horizon.Period.IsDay || data.Period.IsDay,
            IsShard = shard is not null,
            Subject = subject,
            Sum = sum.GetAwaiter().GetResult(),
        };

        return new ForecastResult(outlook, summary, setup.Catalogue.Nonlocal, setup.Record(options, forecaster), shard)
        {
            SampleCount = setup.Questions.Samples,
            Seed = options.Seed,
        };

        LocationSummary Summarize(PlaceOutlook place, CaseFeed feed, BedOutlook? ownBeds)
        {
            place = place with { Flags = [.. place.Flags, .. ownBeds?.Flags ?? []] };
            PathAnswers answers = setup.Questions.Answer(outlook, place, paths, ownBeds);
            return Compared(ofLocations.Summarize(place, feed, answers));
        }

        SumSummary SummarizeSum(PlaceOutlook place, AddedSum added)
        {
            BedOutlook? ownBeds = beds?[added.Name];
            place = place with { Flags = [.. place.Flags, .. added.Flags, .. ownBeds?.Flags ?? []] };

            // A threshold is meant for one location.
            PathAnswers answers = (setup.Questions with { Thresholds = null }).Answer(outlook, place, paths, ownBeds);
            LocationSummarizer ofSum = summarizer with
            {
                IsCutShort = added.IsCutShort,
                Detailed = new HashSet<string> { added.Name },
            };
            LocationSummary made = ofSum.Summarize(place, added.Outcome(), answers, added.OfEstimates);
            return new SumSummary(Compared(made), [.. outlook.ForecastsOf(place)]);
        }

        LocationSummary Compared(LocationSummary made) => setup.Previous?.Compared(made) ?? made;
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
