using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Answers every target of one round that can be answered, and notes why the others cannot.</summary>
/// <param name="round">A round with an origin date.</param>
/// <param name="data">The hub's target data.</param>
/// <param name="settings">What the hub defines in prose.</param>
/// <param name="forecast">Forecasts every location of a table, on a date.</param>
/// <param name="remarks">Receives what was chosen and what was left out.</param>
internal sealed class RoundAnswers(
    HubRound round,
    HubObservations data,
    SubmissionSettings settings,
    Func<CaseTable, Period, DateOnly, Outlook> forecast,
    Remarks remarks
)
{
    /// <summary>How many samples are sent where a hub leaves the choice.</summary>
    private const int UsualSamples = 100;

    private readonly HubTarget[] targets = HubTarget.Of(round);
    private readonly Dictionary<(HubTarget, string), (KnownSeries Known, SeriesForecast)> forecasts = [];

    /// <summary>Whether the hub's other targets may serve as signals.</summary>
    public bool UsesSignals { get; init; } = true;

    /// <summary>The date rule of the answers so far, if they all have the same one.</summary>
    public HorizonDates? SharedDates =>
        forecasts.Values.Select(made => made.Known.Rule.Dates).Distinct().ToArray() is [var only] ? only : null;

    public List<Answer> All()
    {
        var samples = new SampleIds(remarks);
        List<Answer> answers = [];
        foreach (ModelTask task in round.Tasks)
        {
            IEnumerable<HubTarget> own = targets.Where(target => target.Task == task && data.IsWanted(target));
            answers.AddRange(samples.Number(task, [.. own.SelectMany(AnswerOrExplain)]));
        }

        return answers;
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// A hub wants the same number of samples throughout a file, so it is chosen within every task's range.
    /// </summary>
    private int SharedSampleCount()
    {
        SampleRules[] rules =
        [
            .. targets
                .Where(data.IsWanted)
                .SelectMany(target => target.Task.OutputTypes)
                .Select(output => output.Samples)
                .OfType<SampleRules>(),
        ];
        int most = rules.Select(rule => rule.MaxSamples).Append(UsualSamples).Min();
        return rules.Select(rule => rule.MinSamples).Append(most).Max();
    }

    private List<Answer> AnswerOrExplain(HubTarget target)
    {
        List<Answer> answers = [];
        try
        {
            HubTarget source = SourceOf(target);
            foreach (var stratum in TaskIdValues.Strata(round, target, column => data.HasColumn(round, source, column)))
            {
                answers.AddRange(AnswerStratum(target, source, stratum));
            }
        }
        catch (InputException reason)
        {
            remarks.LeftOut(target.Name, null, reason.Message);
        }

        return answers;
    }

    /// <summary>The target whose series this one is, or is worked out from.</summary>
    private HubTarget SourceOf(HubTarget target)
    {
        if (TaskIdValues.ScenarioColumn(target.Task) is string column)
        {
            throw new InputException($"'{column}' asks for scenarios, and this tool makes forecasts only");
        }

        HubTarget source = target;
        if (settings.Derived().FirstOrDefault(pair => pair.Target == target.Name).Source is string name)
        {
            source = targets.FirstOrDefault(other => other.IsCalled(name))
                ?? throw new InputException($"the settings derive it from '{name}', which this round does not have");
        }

        if (!source.HasSeries)
        {
            throw new InputException("tasks.json does not define it. Give its definition with --settings");
        }

        if (source.StepDays is null || source.Horizons.Length == 0)
        {
            throw new InputException("it has no horizons in days, weeks or months");
        }

        return source;
    }

    private List<Answer> AnswerStratum(HubTarget target, HubTarget source, Dictionary<string, string> stratum)
    {
        string label = string.Join(", ", stratum.Values.Prepend(target.Name));
        try
        {
            (KnownSeries known, SeriesForecast series) = Forecast(source, stratum);
            HorizonDates dates = known.Rule.Dates;
            int[] horizons = HorizonsOf(target, dates);
            Func<PlaceForecast, IEnumerable<Answer>> answer = Answerer(target, source, horizons);
            string[] places = data.Locations.Chosen(target.Locations, data.Reading.Locations);
            (Answer[] Answers, string? Failure)[] results = Cores.Map(places, location =>
            {
                try
                {
                    return (answer(series.At(location)).ToArray(), null);
                }
                catch (InputException reason)
                {
                    return (Array.Empty<Answer>(), (string?)reason.Message);
                }
            });

            List<Answer> answers = [];
            foreach ((string location, (Answer[] own, string? failure)) in places.Zip(results))
            {
                Explain(label, location, failure, [.. horizons.Where(step => own.All(each => each.Horizon != step))]);
                answers.AddRange(own.Select(each => each with { TaskIds = Ids(location, each.Horizon, dates) }));
            }

            RequireComplete(target, label, answers);
            return answers;
        }
        catch (InputException reason)
        {
            remarks.LeftOut(label, null, reason.Message);
            return [];
        }

        Dictionary<string, string> Ids(string location, int? horizon, HorizonDates dates)
        {
            Dictionary<string, string> ids = TaskIdValues.Fixed(round, target).Concat(stratum).ToDictionary();
            if (target.HasLocations)
            {
                ids[HubTarget.LocationColumn] = location;
            }

            if (horizon is int step)
            {
                ids[ModelTask.HorizonColumn] = Text(step);
                if (target.Task.DateColumn is string column)
                {
                    ids[column] = dates.DateOf(step).Iso();
                }
            }

            return ids;
        }
    }

    private void Explain(string label, string location, string? failure, int[] missingHorizons)
    {
        if (failure is not null)
        {
            remarks.LeftOut(label, location, failure);
        }
        else if (missingHorizons.Length > 0)
        {
            string steps = string.Join(", ", missingHorizons.Select(Text));
            remarks.LeftOut(label, location, $"no horizon {steps}, which the data do not cover");
        }
    }

    /// <summary>A hub takes a target only with all its required locations and output types.</summary>
    private void RequireComplete(HubTarget target, string label, List<Answer> answers)
    {
        IEnumerable<string?> sent = answers.Select(each => each.TaskIds.GetValueOrDefault(HubTarget.LocationColumn));
        if (target.Task.Values(HubTarget.LocationColumn).Required.Except(sent).FirstOrDefault() is string location)
        {
            throw new InputException($"the hub requires the location {location}, which has no forecast");
        }

        if (answers.Count == 0)
        {
            throw new InputException("no location has a forecast of a type that the hub takes");
        }

        foreach (OutputType output in target.Task.OutputTypes.Except(answers.Select(each => each.Output)))
        {
            if (output.IsRequired)
            {
                throw new InputException($"the hub requires a {output.Name}, which cannot be made for it");
            }

            if (output.Samples is null || settings.Samples)
            {
                remarks.LeftOut(label, output.Name, "this output type cannot be made for it");
            }
        }
    }

    private int[] HorizonsOf(HubTarget target, HorizonDates dates)
    {
        List<int> horizons = [];
        foreach (int horizon in target.Horizons)
        {
            string end = dates.DateOf(horizon).Iso();
            if (target.Task.DateColumn is string column && !target.Task.Values(column).Allows(end))
            {
                remarks.LeftOut(target.Name, $"horizon {Text(horizon)}", "the hub does not list its date");
            }
            else if (dates.Period.IsWeek && horizon > Horizon.MostWeeks && !target.RequiredHorizons.Contains(horizon))
            {
                remarks.LeftOut(
                    target.Name,
                    $"horizon {Text(horizon)}",
                    $"weeks past {Horizon.MostWeeks} are sent only where required"
                );
            }
            else if (settings.RateChanges.GetValueOrDefault(target.Name)?.StableBelow.ContainsKey(horizon) == false)
            {
                remarks.LeftOut(target.Name, $"horizon {Text(horizon)}", "the settings give it no thresholds");
            }
            else
            {
                horizons.Add(horizon);
            }
        }

        return horizons.Count > 0 || target.Horizons.Length == 0
            ? [.. horizons]
            : throw new InputException("none of its horizons can be sent. Check the date rule, --horizon-zero");
    }

    private Func<PlaceForecast, IEnumerable<Answer>> Answerer(HubTarget target, HubTarget source, int[] horizons)
    {
        var answers = new TargetAnswers(target, settings, horizons, SharedSampleCount());
        if (settings.RateChanges.TryGetValue(target.Name, out RateChange? change))
        {
            return place => answers.Changes(place, change);
        }

        if (settings.Levels.TryGetValue(target.Name, out Levels? levels))
        {
            return place => answers.InLevels(place, levels);
        }

        if (settings.PeakWeeks.TryGetValue(target.Name, out SeasonPeak? week))
        {
            DateOnly[] season = Season(week, source);
            return place => answers.PeakWeek(place, season);
        }

        if (settings.PeakHeights.TryGetValue(target.Name, out SeasonPeak? height))
        {
            DateOnly[] season = Season(height, source);
            return place => answers.PeakHeight(place, season);
        }

        return answers.Steps;
    }

    /// <summary>A peak's height shares the season that the hub lists for its week.</summary>
    private DateOnly[] Season(SeasonPeak peak, HubTarget source)
    {
        IEnumerable<DateOnly> listed = targets
            .Where(target =>
                settings.PeakWeeks.TryGetValue(target.Name, out SeasonPeak? week) && source.IsCalled(week.Of)
            )
            .SelectMany(target => target.Task.OutputTypes.SelectMany(output => output.Ids.All))
            .Select(Formats.ParseIso)
            .OfType<DateOnly>();
        return peak.Weeks(listed, round.Origin()!.Value) is { Length: > 0 } season
            ? season
            : throw new InputException("no season ends within a year of the round. Set first_week and last_week");
    }

    private void Remark(HubTarget source, IReadOnlyList<PlaceOutlook> places)
    {
        foreach (
            SignalEffect signal in places
                .SelectMany(place => place.Effects)
                .Where(effect => effect.IsCurrent)
                .DistinctBy(effect => effect.Name)
        )
        {
            remarks.Note($"{source.Name}: {signal.Name} is a signal, with a weight of {signal.Weight.Fixed(2)}.");
        }

        if (places.Where(place => place.Nowcast.Damage is not null).ToArray() is [PlaceOutlook first, ..] damaged)
        {
            remarks.Warn(
                $"{source.Name} in {LocationNames.Some([.. damaged.Select(place => place.Location)])}: "
                    + $"{first.Nowcast.Damage}."
            );
        }
    }

    private (KnownSeries, SeriesForecast) Forecast(HubTarget source, Dictionary<string, string> stratum)
    {
        (HubTarget, string) key = (source, string.Join('\t', stratum));
        if (!forecasts.TryGetValue(key, out (KnownSeries, SeriesForecast) made))
        {
            KnownSeries known = data.KnownFor(round, source, stratum);
            Period period = known.Rule.Dates.Period;
            CaseTable cases = known.Series.ToCases(known.Measure, period, data.Reading);
            cases = UsesSignals ? cases with { Signals = HubSignals.For(source, cases, stratum, round, data) } : cases;
            Outlook? outlook = cases.Feeds.Count > 0 ? forecast(cases, period, known.Cutoff) : null;
            made = (known, new SeriesForecast(known, outlook, data.Locations, source.IsCumulative));
            forecasts[key] = made;

            string last = known.Series.Reports.Max(report => report.Date).Iso();
            string measure = known.Measure.ToString().ToLowerInvariant();
            remarks.Note(
                $"{source.Name}: a {measure}, from {known.Series.Source}, known up to {last} on {known.Cutoff.Iso()}."
            );
            remarks.Note(known.Rule.Describe(round.Origin()!.Value));
            Array.ForEach(known.Remarks, remarks.Warn);
            Remark(source, outlook?.Places ?? []);
        }

        return made;
    }
}
