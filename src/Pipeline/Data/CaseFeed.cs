namespace FudanCcdc.Pipeline.Data;

/// <summary>One number of a file: its date, the date on which it became known, and its value.</summary>
internal readonly record struct Report(DateOnly Date, DateOnly AsOf, double Value)
{
    /// <summary>In a file without vintages, every as-of date is the default date.</summary>
    public bool HasVintage => AsOf != default;

    /// <summary>The first reference date that may use it.</summary>
    public DateOnly KnownFrom => HasVintage ? AsOf : Date.AddDays(1);

    /// <summary>A key that sorts by date and then by as-of date.</summary>
    public long Order => ((long)Date.DayNumber << 32) + AsOf.DayNumber;
}

/// <summary>All that a file says about one location, revisions included.</summary>
internal sealed class CaseFeed
{
    private readonly Report[] allVintages = [];
    private readonly DateOnly? from;
    private readonly DateOnly? to;

    public CaseFeed(CaseSeries series)
    {
        Latest = series;
        LastInFile = series.End;
    }

    /// <summary>Reports are dated by their periods' last days, and in order of date and then of as-of date.</summary>
    public CaseFeed(
        string location,
        Report[] reports,
        CountKind kind,
        Period period,
        Measure measure,
        ReadOptions options
    )
    {
        from = options.From;
        to = options.To;
        IncompleteDays = options.DropLast;
        allVintages = Array.Exists(reports, report => report.HasVintage) ? reports : [];
        Vintages = allVintages.Filtered(report => !(report.Date < from) && !(report.Date > to));

        DateOnly start = period.EndOf(from ?? DateOnly.FromDateTime(DateTime.UnixEpoch));
        var empty = new CaseSeries(location, start, Array.Empty<double>(), kind) { Period = period, Measure = measure };
        Latest = Assemble(empty, reports);
        LastInFile = reports.LastOrDefault().Date;
    }

    public string Location => Latest.Location;

    /// <summary>The labels that its name is made of.</summary>
    public PlacePath Path
    {
        get => field ?? PlacePath.InOneCell(Location);
        init;
    }

    /// <summary>Days at the end of any history that are not to be trusted yet.</summary>
    public int IncompleteDays { get; }

    /// <summary>The first reference date on which all of the series is known.</summary>
    public DateOnly KnownBy =>
        Vintages
            .Where(_ => to is null)
            .Select(report => report.AsOf)
            .Append((allVintages.Any(IsUnfinished) ? AsOf(DateOnly.MaxValue.AddDays(-1)) : Latest).End.AddDays(1))
            .Max();

    /// <summary>Every report within the dates asked for; none if the file has no vintages.</summary>
    public Report[] Vintages { get; } = [];

    /// <summary>The numbers that make it, with their vintages if it has any.</summary>
    public Report[] Reports => allVintages.Length > 0 ? allVintages : [.. Opening(), .. Latest.Reports()];

    /// <summary>The series as last revised.</summary>
    public CaseSeries Latest { get; }

    /// <summary>Its last date, whichever dates were asked for.</summary>
    public DateOnly LastInFile { get; }

    public Measure Measure => Latest.Measure;

    /// <summary>Where the measure was guessed from the values, the guess from those known on a date.</summary>
    public Func<DateOnly, Measure>? MeasureOn { get; init; }

    /// <summary>Where more was guessed from the values, the guess from those known on a date.</summary>
    public DatedGuess? DatedGuess { private get; set; }

    /// <summary>The feed as its table would have been read on a date.</summary>
    public CaseFeed ReadOn(DateOnly date) => DatedGuess?.FeedOn(Location, date)?.ReadOn(date) ?? this;

    /// <summary>The series with only the revisions published by a date. A week that was not over is left out.</summary>
    public CaseSeries AsOf(DateOnly date)
    {
        Report[] published = allVintages.Filtered(report =>
            report.AsOf <= date && (date == DateOnly.MaxValue || !IsUnfinished(report))
        );
        CaseSeries known = published.Length == allVintages.Length ? Latest : Assemble(Latest, published);
        return MeasureOn is null ? known : known with { Measure = MeasureOn(date) };
    }

    /// <summary>What was published within its own week holds only a part of it.</summary>
    public bool IsUnfinished(Report report) => Latest.Period.IsWeek && report.AsOf < report.Date;

    /// <summary>The running total before the first date that was asked for.</summary>
    private Report[] Opening() =>
        Latest.CasesBefore == 0 ? [] : [new Report(Latest.DateAt(-1), default, Latest.CasesBefore)];

    /// <summary>A series like another, with the values of some reports.</summary>
    private CaseSeries Assemble(CaseSeries like, Report[] reports)
    {
        if (reports.Length == 0)
        {
            return like with { Counts = Array.Empty<double>(), CasesBefore = 0, OpensWithTotal = false };
        }

        DateOnly start = reports[0].Date.AddDays(like.HoldsWeeksByDay ? -Repairs.OtherDaysOfWeek : 0);
        var counts = new double[like.Period.Between(start, reports[^1].Date) + 1];
        Array.Fill(counts, double.NaN);

        // Of several vintages of a date, the last stands.
        foreach (Report report in reports)
        {
            counts[like.Period.Between(start, report.Date)] = report.Value;
        }

        bool areTotals = like.Kind == CountKind.Cumulative;
        if (areTotals)
        {
            TotalsToNewCases(counts);
        }

        CaseSeries whole = like with { Start = start, Counts = counts, CasesBefore = 0, OpensWithTotal = areTotals };
        return whole.From(from ?? start).Until(to ?? DateOnly.MaxValue);
    }

    /// <summary>Each known total becomes its rise since the last known one.</summary>
    private static void TotalsToNewCases(double[] counts)
    {
        double before = 0;
        for (int index = 0; index < counts.Length; index++)
        {
            double total = counts[index];
            if (!double.IsNaN(total))
            {
                counts[index] = total - before;
                before = total;
            }
        }
    }
}
