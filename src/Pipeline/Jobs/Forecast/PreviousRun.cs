using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>An earlier forecast's folder, read back to say what has changed since.</summary>
internal sealed class PreviousRun
{
    /// <summary>Where run.json says what was forecast.</summary>
    public const string SubjectKey = "values";

    /// <summary>And where it says what its beds were.</summary>
    public const string BedsKey = "beds";

    private readonly ILookup<string, QuantileForecast> forecasts;
    private readonly ILookup<string, QuantileForecast> beds;
    private readonly ILookup<string, (DateOnly Date, double Value)> reports;
    private readonly Period period;

    private PreviousRun(
        QuantileForecast[] forecasts,
        IEnumerable<QuantileForecast> beds,
        IEnumerable<(string Location, DateOnly Date, double Value)> reports,
        Period period
    )
    {
        this.forecasts = forecasts.ToLookup(forecast => forecast.Unit.Location);
        this.beds = beds.ToLookup(forecast => forecast.Unit.Location);
        this.reports = reports.ToLookup(report => report.Location, report => (report.Date, report.Value));
        this.period = period;
    }

    public required EarlierForecast Summary { get; init; }

    public static string SubjectOf(CaseTable data) =>
        $"{data.Feeds[0].Measure} in '{data.CountHeader}'".ToLowerInvariant();

    /// <summary>Counted patients are the same thing under any stay. Implied ones are not.</summary>
    public static string SubjectOf(BedOptions beds) =>
        beds.Column is string column
            ? $"the patients in '{column.ToLowerInvariant()}'"
            : $"those of a stay of {beds.StayMean} ± {beds.StaySd ?? beds.StayMean} days";

    /// <summary>Refuses a folder that is no earlier forecast of the same thing.</summary>
    public static PreviousRun Read(
        string folder,
        CaseTable data,
        BedOptions? beds,
        DateOnly referenceDate,
        Horizon horizon,
        RunLog log
    )
    {
        string table = Path.Combine(folder, OutputFolder.ForecastName);
        if (!File.Exists(table))
        {
            throw new InputException(
                $"--previous {folder}: it holds no {OutputFolder.ForecastName}. Give the --out of an earlier forecast."
            );
        }

        QuantileForecast[] own = Array.FindAll(ForecastTable.Read(table), row => row.Unit.Target == horizon.Target);
        string[] locations = [.. own.Select(row => row.Unit.Location).Distinct()];
        string? fault =
            own.Length == 0 || horizon.Period.EndOf(own[0].Unit.EndDate) != own[0].Unit.EndDate
                ? $"it does not forecast the same {horizon.Period.Name}s"
            : EarlierRun.In(folder)?.Record[SubjectKey]?.ToString() is string before && before != SubjectOf(data)
                ? $"it forecasts the {before}, and this run the {SubjectOf(data)}"
            : own[0].Unit.ReferenceDate > referenceDate
                ? $"it is from {own[0].Unit.ReferenceDate.Iso()}, which is after {referenceDate.Iso()}"
            : !data.Feeds.IntersectBy(locations, feed => feed.Location).Any()
                ? $"it has none of the locations of {data.Source}"
            : null;
        if (fault is not null)
        {
            throw new InputException($"--previous {folder}: {fault}. Give an earlier run of the same job.");
        }

        if (!File.Exists(Path.Combine(folder, RecentTable.Name)))
        {
            log.Warn($"--previous {folder}: it has no {RecentTable.Name}, so revisions of the data cannot be shown.");
        }

        IEnumerable<QuantileForecast> ofSum = FilesCalled(OutputFolder.ForecastName)
            .Skip(1)
            .SelectMany(ForecastTable.Read);
        return new PreviousRun(
            [.. own, .. ofSum.Where(row => row.Unit.Target == horizon.Target)],
            HasSameBeds(folder, beds, log) ? FilesCalled(SummaryTables.BedsName).SelectMany(ForecastTable.Read) : [],
            FilesCalled(RecentTable.Name).SelectMany(RecentTable.Read),
            horizon.Period
        )
        {
            Summary = new EarlierForecast(
                own[0].Unit.ReferenceDate,
                [.. locations.Except(data.AllFeeds.Select(feed => feed.Location))]
            ),
        };

        IEnumerable<string> FilesCalled(string name) =>
            ((string[])[Path.Combine(folder, name), Path.Combine(folder, SummaryTables.SumFolder, name)]).Where(
                File.Exists
            );
    }

    public LocationSummary Compared(LocationSummary location) => location with { Changes = [.. ChangesOf(location)] };

    private static bool HasSameBeds(string folder, BedOptions? beds, RunLog log)
    {
        string? before = EarlierRun.In(folder)?.Record[BedsKey]?.ToString();
        if (beds is null || before is null || before == SubjectOf(beds))
        {
            return true;
        }

        log.Warn(
            $"--previous {folder}: its beds are {before}, and this run's {SubjectOf(beds)}, so they are not compared."
        );
        return false;
    }

    private IEnumerable<Change> ChangesOf(LocationSummary location)
    {
        string name = location.Name;
        if (location.Picture is not LocationPicture picture)
        {
            return forecasts.Contains(name) ? [new Change(name, ChangeKind.Dropped)] : [];
        }

        if (!forecasts.Contains(name))
        {
            return [new Change(name, ChangeKind.Added)];
        }

        Dictionary<DateOnly, double> reported = picture.RecentByDate(period).ToDictionary();
        IEnumerable<Change> revisions = reports[name]
            .Where(seen => reported.TryGetValue(seen.Date, out double now) && now.Exact() != seen.Value.Exact())
            .Select(seen => new Change(name, ChangeKind.Revised, seen.Date, seen.Value, reported[seen.Date]));
        IEnumerable<Change> ofBeds = location.Answers.Beds is BedPicture own
            ? beds[name].Select(before => OfBeds(before, own))
            : [];
        return forecasts[name]
            .Select(Since)
            .Concat(ofBeds)
            .Where(change => double.IsFinite(change.Now))
            .Concat(revisions);

        Change Since(QuantileForecast before)
        {
            DateOnly end = before.Unit.EndDate;
            double[]? ahead = picture.Fan.ElementAtOrDefault(period.Between(picture.FanStart, end));
            double[]? nowcast = picture.Nowcast.ElementAtOrDefault(Array.IndexOf(picture.NowcastEnds, end));
            double now = (ahead ?? nowcast)?[Quantiles.MedianOfFive] ?? reported.GetValueOrDefault(end, double.NaN);
            return Between(before, ahead is null ? ChangeKind.Outcome : ChangeKind.Forecast, now);
        }
    }

    /// <summary>Patients that the admissions only imply are no outcome.</summary>
    private Change OfBeds(QuantileForecast before, BedPicture now)
    {
        DateOnly end = before.Unit.EndDate;
        if (Array.Find(now.Rows, row => row.Unit.EndDate == end) is QuantileForecast ahead)
        {
            return Between(before, ChangeKind.BedsForecast, ahead.Median);
        }

        int index = now.Recent.Length - 1 - period.Between(end, now.RecentEnd);
        bool isCounted = now.IsCounted && index >= 0 && index < now.Recent.Length;
        return Between(before, ChangeKind.BedsOutcome, isCounted ? now.Recent[index] : double.NaN);
    }

    private static Change Between(QuantileForecast before, ChangeKind kind, double now) =>
        new(
            before.Unit.Location,
            kind,
            before.Unit.EndDate,
            before.Median,
            now,
            before.Values[Quantiles.Low95],
            before.Values[Quantiles.High95]
        );
}
