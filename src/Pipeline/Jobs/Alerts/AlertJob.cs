using FudanCcdc.Pipeline.Alerts;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>alerts</c> job: whether any recent period of any series is unusually high.</summary>
internal static class AlertJob
{
    private const double SmallestLimit = 1e-6;
    private const double LargestLimit = 0.2;

    /// <summary>The weeks or months that are judged by default.</summary>
    private const int UsualPeriods = 4;

    /// <summary>So many series with alarms are drawn, each with so many periods before the first that was asked for.</summary>
    private const int MostDrawn = 200;
    private const int PeriodsDrawn = 52;

    public static AlertResult Run(CaseInput input, AlertOptions options, RunLog log)
    {
        if (options.FalseAlarms is not (>= SmallestLimit and <= LargestLimit))
        {
            throw new InputException(
                $"--false-alarms takes a share from 0.000001 to {LargestLimit}, such as {Detector.UsualLimit}, not {options.FalseAlarms}."
            );
        }

        var delays = new Delays { ReportMean = options.ReportDelayMean };
        CaseTable data = delays.AddTo(
            input.Read(options.Reading, log),
            delays.HistoryOf(disease: null, DiseasePreset.GenerationOf(null), incubation: null)
        );
        StockSigns.Warn(data, options.Reading, log);
        data = data with { Calendar = CalendarInput.For(options.CalendarFile, [data], options.ReferenceDate, log) };
        Period period = PeriodOf(data, options.Target);
        DateOnly referenceDate = options.ReferenceDate ?? RunningPeriod.AfterFinished(data, options.Reading, log);
        Populations populations = options.Per is null
            ? Populations.None
            : PopulationInput.Read(options.PopulationFile, given: null, data, log);
        Annex annex = RateInput.AnnexOf(data, options.Per, populations);
        Dictionary<string, string> names = NameInput.Read(options.NamesFile, options.PopulationFile, data, log);

        IReadOnlyList<LocationNowcast> all = Nowcast.Of(data, referenceDate).Places;
        LocationNowcast[] places =
        [
            .. data.ChosenIndices().Select(index => all[index]).Where(place => place.Reported.Length > 0),
        ];
        DateOnly last = period.LastOverBy(
            places.Select(place => place.Reported.LastDay).DefaultIfEmpty(referenceDate).Max()
        );
        DateOnly since = period.EndOf(
            options.Since ?? period.EndOf(last, 1 - (period.IsDay ? Period.DaysInWeek : UsualPeriods))
        );

        var detector = new Detector(options.FalseAlarms, data.Calendar);
        Judgement[] rows =
        [
            .. log.Map("Judging", places, place => detector.Judge(place, period, since)).SelectMany(own => own),
        ];
        if (rows.Length == 0)
        {
            throw new InputException(
                since > last
                    ? $"{data.Source}: its last whole {period.Name} ends on {last.Iso()}. Give an earlier --since."
                    : $"{data.Source}: no series has reports enough before a {period.Name} from {since.Iso()} on. Add earlier dates."
            );
        }

        var run = new AlertRun(data.Source, period, since, last, options.FalseAlarms, rows)
        {
            Label = ValueLabel.Of(data, options.Label),
            Names = names,
            Annex = annex,
            Notices = [.. Staleness(options, last, period), .. Notices(data, places, rows, last, period)],
        };
        Dictionary<string, LocationNowcast> byName = places.ToDictionary(place => place.Reported.Location);
        string[] drawn = [.. run.Alarms.Select(alarm => alarm.Location).Distinct().Take(MostDrawn)];
        Judgement[][] curves = Cores.Map(drawn, name =>
            detector.Judge(byName[name], period, period.EndOf(since, -PeriodsDrawn))
        );
        var record = new JsonObject
        {
            ["version"] = Product.Version,
            ["command"] = "alerts",
            ["input"] = data.Describe(),
            ["calendar"] = data.Calendar.Sha256,
            ["reference_date"] = referenceDate.Iso(),
            ["since"] = since.Iso(),
            ["false_alarms"] = options.FalseAlarms,
            ["alarms"] = run.Alarms.Length,
        };
        Array.ForEach(run.Notices, log.Warn);
        return new AlertResult(run with { Curves = curves }, record);
    }

    private static Period PeriodOf(CaseTable data, TargetPeriod? target)
    {
        Period period = Horizon.Choose(target, count: null, data).Period;
        if (target == TargetPeriod.Daily && !data.Period.IsDay)
        {
            throw new InputException($"{data.Source}: its counts are not daily. Leave out --target.");
        }

        return data.Period.IsDay ? period : data.Period;
    }

    private static IEnumerable<string> Staleness(AlertOptions options, DateOnly last, Period period)
    {
        const int LateDays = 10;
        DateOnly now = options.ReferenceDate ?? options.Reading.To ?? DateOnly.FromDateTime(DateTime.Now);
        if (now.DaysAfter(period.EndOf(last, 1)) > (period.IsMonth ? period.UsualDays : LateDays))
        {
            yield return $"stale: the data end on {last.Iso()}, so nothing is known of {now.Iso()}";
        }
    }

    /// <summary>Silence must not pass for an all-clear.</summary>
    private static IEnumerable<string> Notices(
        CaseTable data,
        LocationNowcast[] places,
        Judgement[] rows,
        DateOnly last,
        Period period
    )
    {
        HashSet<string> current =
        [
            .. rows.Where(row => period.Between(row.Date, last) <= 0).Select(row => row.Location),
        ];
        string[] others = [.. data.Feeds.Select(feed => feed.Location).Where(name => !current.Contains(name))];
        if (others.Length > 0)
        {
            yield return $"not judged in the {period.Name} to {last.Iso()}, for lack of its report or of earlier ones: {LocationNames.Some(others)}";
        }

        string[] weak = [.. places.Where(place => place.Doubts.Any()).Select(place => place.Reported.Location)];
        if (weak.Length > 0)
        {
            yield return $"the last reports look incomplete, so an outbreak may not show yet: {LocationNames.Some(weak)}";
        }
    }
}
