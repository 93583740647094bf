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
        Horizon withPaths = horizon with { RunsOn = true, IsJoint = setup.Questions.Samples > 0 };
        Outlook outlook = log.Track("Forecasting", data.Hierarchy?.Nodes.Length ?? own.Feeds.Count, advance =>
            Route.Forecast(ready, own, referenceDate, withPaths, setup.Populations, advance)
        );
        if (shard is null && outlook.Places.All(place => place.Failure is not null))
        {
            throw new InputException($"{data.Source}: {outlook.Places[0].Location}: {outlook.Places[0].Failure}");
        }

        var summarizer = new LocationSummarizer(outlook, setup.Disease)
        {
            IsSeasonal = options.Learning.Disease is Disease.Flu or Disease.Rsv,
        };
        var choice = new SubjectChoice(data, outlook.Reported, horizon);
        Subject subject = setup.Subject ?? choice.Guess();

        HashSet<string> detailed = Largest(data, outlook.Reported, first: subject.Row);
        var replay = new TrackRecordStep(model, data, outlook, options.Seed);
        (Dictionary<string, TrackRecord> records, string recordNote) = replay.Run(
            options.TrackRecordWeeks,
            [.. own.Feeds.Where(feed => detailed.Contains(feed.Location))]
        );
        LocationSummarizer ofLocations = summarizer with { Detailed = detailed, Records = records };
        var paths = new SamplePaths(outlook);
        BedOutlook[]? bedsByPlace = setup.Beds?.Run(ready, outlook, data.Hierarchy);

        // The sum is one series, so it is forecast beside the locations' summaries. Merging takes it from the first shard.
        bool hasSum = subject.Kind == SubjectKind.Sum && shard is (null or { Index: 1 });
        Task<SumSummary?> sum = Task.Run(() => hasSum ? Sum() : null);

        IForecaster forecaster = ready.For(referenceDate, setup.Catalogue.Period.Kind);
        var summary = new ForecastSummary(
            data.Source,
            model.Name,
            referenceDate,
            horizon,
            setup.Disease.Generation.Mean,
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

        SumSummary? Sum()
        {
            int[] parts = setup.Subject is null ? choice.Widest() : choice.Current;
            if (
                new SumStep(data, outlook, choice.Current, parts).Run(ready, setup.Questions, summarizer, setup.Beds)
                is not SumSummary made
            )
            {
                return null;
            }

            setup.Annex.AddSum(made.Location.Name, parts.Select(part => data.AllFeeds[part].Location));
            return made with { Location = setup.Previous?.Compared(made.Location) ?? made.Location };
        }

        LocationSummary Summarize(PlaceOutlook place, CaseFeed feed, BedOutlook? ownBeds)
        {
            place = place with { Flags = [.. place.Flags, .. ownBeds?.Flags ?? []] };

            LocationSummary made = ofLocations.Summarize(
                place,
                feed,
                setup.Questions.Answer(outlook, place, paths, ownBeds)
            );
            return setup.Previous?.Compared(made) ?? made;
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
