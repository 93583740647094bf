namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One target's data as they stood when a round was due.</summary>
internal sealed record KnownSeries(
    TargetSeries Series,
    DateRule Rule,
    Measure Measure,
    DateOnly Cutoff,
    string[] Remarks
);

/// <summary>A hub's target data, by target and round.</summary>
internal sealed class HubObservations(TargetTable[] tables, HubLocations locations, DateRules rules, bool isChosenFile)
{
    private readonly Dictionary<HubTarget, TargetRows[]> found = [];
    private readonly Dictionary<HubTarget, DateOnly?> newest = [];

    /// <summary>The targets that the user asked for; all of them if empty.</summary>
    public IReadOnlyList<string> Wanted { get; init; } = [];

    /// <summary>The targets of all rounds, the newest first, which may serve as each other's signals.</summary>
    public IReadOnlyList<HubTarget> Targets { get; init; } = [];

    /// <summary>The input flags.</summary>
    public ReadOptions Reading { get; init; } = new();

    public HubLocations Locations => locations;

    public bool IsWanted(HubTarget target) => Wanted.Count == 0 || Wanted.Any(target.IsCalled);

    /// <summary>The first round whose date and whose horizon 1 both lie beyond the data.</summary>
    public HubRound FirstRoundAhead(HubConfig hub)
    {
        DateOnly? last = null;
        foreach (HubRound round in hub.Rounds.Where(round => round.Origin() is not null).OrderBy(RoundDates.Origin))
        {
            HubTarget[] targets = HubTarget.Of(round);
            HubTarget[] observed = [.. targets.Where(target => target.HasSeries && Newest(round, target) is not null)];
            if (!targets.Any(IsWanted) || observed.Length == 0)
            {
                continue;
            }

            observed = observed.Any(IsWanted) ? [.. observed.Where(IsWanted)] : observed;
            last = observed.Max(target => Newest(round, target));
            if (last < round.Origin() && observed.All(target => IsAhead(round, target)))
            {
                return round;
            }
        }

        // Where no target has data, any round will do to say why.
        return last is DateOnly end
            ? throw new InputException(
                $"{hub.Folder}: the data end on {end.Iso()}, "
                    + "and the hub has no round after that. Give one with --round."
            )
            : hub.Rounds.Last(round => HubTarget.Of(round).Any(IsWanted) || round == hub.Rounds[0]);
    }

    public bool HasColumn(HubRound round, HubTarget target, string column) =>
        RowsOf(round, target).Any(rows => rows.Table.Sheet.Find(column) >= 0);

    /// <summary>Throws <see cref="InputException"/> with the reason if the target has no usable data.</summary>
    public KnownSeries KnownFor(HubRound round, HubTarget target, Dictionary<string, string> stratum)
    {
        string reason =
            "no table or column of the target data holds it. Give one with --data or --count-column, and --target-name";
        foreach (TargetRows rows in RowsOf(round, target))
        {
            TargetSeries series = TargetSeries.From(rows, target.HasLocations ? locations : null, stratum);
            if (!series.Reports.Any())
            {
                reason = $"{series.Source} has no values for the hub's locations";
                continue;
            }

            DateRule rule = rules.For(round.Origin()!.Value, target, series.Reports.Max(report => report.Date));
            List<string> remarks = [];
            DateOnly cutoff = round.Cutoff(firstAsked: rule.Dates.EndOf(target.Horizons[0]));
            Period period = rule.Dates.Period;
            if (Rhythms.AreMonthly(series.Reports.Select(report => report.Date)) != period.IsMonth)
            {
                throw new InputException(
                    $"it steps by the {period.Name}, and {series.Source} is {(period.IsMonth ? "not " : "")}monthly"
                );
            }

            if (!series.IsDaily && series.Reports.Any(report => period.EndOf(report.Date) != report.Date))
            {
                remarks.AddRange(period.IsMonth ? [] : [TargetSeries.WeeksAssumed(series.Source, period)]);
                series = series.In(period);
            }

            if (series.Reports.Any(report => !report.HasVintage && report.Date >= cutoff))
            {
                remarks.Add($"{series.Source} has no as_of column, so this replay may see revisions made later.");
            }

            // A period at horizon 1 may be over when the round is due, but the hub would not ask if it were published.
            series = series.KnownOn(cutoff, rule.Dates.EndOf(1).AddDays(-1));
            if (series.Reports.Any())
            {
                (series, Measure measure) = InHubsUnit(target, TargetTotals.Settle(target, rows, series, remarks));
                remarks.AddRange(ColumnChoice.Doubt(target, rows.Table) is string doubt ? [doubt] : []);
                return new KnownSeries(series, rule, measure, cutoff, [.. remarks]);
            }

            reason = $"{series.Source} holds nothing that was known on {cutoff.Iso()}. Give a later --round";
        }

        throw new InputException(reason);
    }

    /// <summary>--measure says what the data are. Percentages are divided for a hub that takes at most 1.</summary>
    private (TargetSeries, Measure) InHubsUnit(HubTarget target, TargetSeries series)
    {
        double? maximum = target
            .Task.OutputTypes.Where(output => output.Name is not ("pmf" or "cdf"))
            .Min(output => output.Value.Maximum);
        Measure asked = TargetUnits.Of(target.Metadata.Units, target.Name, maximum, series.Reports);
        Measure measure = Reading.Measure ?? asked;
        if (measure.IsShare() && asked.IsShare() && !(maximum > TargetUnits.Ceiling(asked)))
        {
            (series, measure) = (series.Times(TargetUnits.Ceiling(asked) / TargetUnits.Ceiling(measure)), asked);
        }

        double highest = series.Reports.Max(report => report.Value);
        if (highest > TargetUnits.Ceiling(measure))
        {
            throw new InputException(
                $"it is at most {TargetUnits.Ceiling(measure).Exact()}, yet {series.Source} holds {highest.Exact()}"
            );
        }

        if (target.StepDays == 1 && !series.IsDaily)
        {
            throw new InputException($"it is daily, and {series.Source} is weekly");
        }

        return (series, measure);
    }

    private bool IsAhead(HubRound round, HubTarget target)
    {
        if (target.StepDays is null)
        {
            return true;
        }

        DateOnly last = Newest(round, target)!.Value;
        HorizonDates dates = rules.For(round.Origin()!.Value, target, last).Dates;
        bool isDaily = TargetSeries.From(RowsOf(round, target)[0], locations, stratum: []).IsDaily;
        DateOnly end = isDaily ? last : dates.Period.EndOf(last);
        return end < round.Origin() && end < dates.EndOf(1);
    }

    private DateOnly? Newest(HubRound round, HubTarget target)
    {
        if (!newest.TryGetValue(target, out DateOnly? date))
        {
            date = RowsOf(round, target)
                .SelectMany(own => own.Table.ReportsIn(own.Rows))
                .Where(report => !(report.HasVintage && report.AsOf < report.Date) && !(report.Date > Reading.To))
                .Max(report => (DateOnly?)report.Date);
            newest[target] = date;
        }

        return date;
    }

    private TargetRows[] RowsOf(HubRound round, HubTarget target)
    {
        if (!found.TryGetValue(target, out TargetRows[]? rows))
        {
            HubTarget[] rivals = [.. HubTarget.Of(round).Where(other => other.HasSeries)];

            // A user who gives a file and names a target says that the two belong together.
            rivals = isChosenFile && rivals.Any(IsWanted) ? [.. rivals.Where(IsWanted)] : rivals;
            rows = TableChoice.For(target, rivals, tables, isChosenFile);
            found[target] = rows;
        }

        return rows;
    }
}
