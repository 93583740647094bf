namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Guesses what a table's labelled series mean, as a whole and for each location.</summary>
internal sealed class MeaningGuess : ILocationRules
{
    private readonly PartGuess parts;
    private readonly PeriodGuess periods;
    private readonly Dictionary<string, LocationRule> made = [];

    public MeaningGuess(Strands strands, string defaultName, ReadOptions options, ReadingNotes notes)
    {
        bool reportsAddUp = options.ReportsAddUp ?? (strands.MayHoldAdditions && Vintages.AreAdditions(strands));
        bool isRevised =
            strands.MayHoldAdditions && strands.All.Any(strand => strand.Latest.Length < strand.Reports.Length);
        if (isRevised && !reportsAddUp && options.ReportsAddUp is null)
        {
            notes.Warn(
                "each report of a date is taken to replace the one before, only because they do not dwindle. "
                    + "--reports replace or --reports add settles it"
            );
        }

        if (strands.MayHoldAdditions || reportsAddUp)
        {
            notes.Add($"each report of a date {(reportsAddUp ? "adds to those" : "replaces the one")} before");
        }

        Dictionary<string, string> subject = Subjects.Guess(strands, options, notes);
        strands = FeedReader.Tidy(strands, subject, reportsAddUp, options, notes);
        strands = FeedReader.FollowChanges(strands, notes);
        // Repeated rows can pass for a restart, and so can the wrong one of them.
        bool restarts =
            options.Counts is null or CountKind.Cumulative
            && YearToDate.IsShownBy(strands)
            && YearToDate.IsShownBy(Repeats.Settled(strands, options.Repeated));
        if (restarts)
        {
            notes.Add("its totals start again each year (if not, give --counts)");
            if (YearToDate.Doubt(strands) is string doubt)
            {
                notes.Warn(doubt);
            }

            strands = YearToDate.Continued(strands);
        }

        var measures = new Measures(strands);
        Measure measure = measures.Choose(options, notes);
        CountKind kind = CountKinds.Of(Repeats.Settled(strands, options.Repeated), options, measure, notes);
        notes.Add(kind.ToString().ToLowerInvariant());
        bool absentDaysAreZero = AbsentZeros.Guess(strands, kind, measure, options, notes);
        bool addUp = measure.AddsUpOverPlaces() && (!measures.HasFractions || options.Measure is not null);
        parts = new PartGuess(strands, addUp, options, notes);
        periods = new PeriodGuess(strands, kind, measure, absentDaysAreZero, options, notes);
        Strands = strands;
        MeasureOn = options.Measure is null && (measures.HasFractions || measure != Measure.Count) ? measures.On : null;
        Table = new Meaning
        {
            Subject = subject,
            Measure = measure,
            IsMonthly = periods.IsMonthly,
            Locations =
                options.By.Count > 0
                    ? KeyedRows.Guess(strands, measure.AddsUpOverPlaces(), options, notes)
                    : new Places(strands, options, defaultName).Guess(notes),
            ReportsAddUp = reportsAddUp,
            TotalsRestartEachYear = restarts,
            AbsentDaysAreZero = absentDaysAreZero,
            FollowsChanges = true,
            Absent = options.Absent,
            AbsentPartsAreZero = options.Absent is null
                ? AbsentZeros.HoldForParts(strands)
                : options.Absent == AbsentPeriods.Zero,
            Repeated = options.Repeated,
            Usual = new LocationRule(new PartRule([], []), new PeriodRule(kind)),
            Exceptions = [],
            Groups = [],
        };
    }

    /// <summary>The series as the guess had to tidy them.</summary>
    public Strands Strands { get; }

    /// <summary>The choices that hold for the whole table. Those of each location are still to be made.</summary>
    public Meaning Table { get; }

    public Func<DateOnly, Measure>? MeasureOn { get; }

    public PartRule PartsOf(string location, Strand[] own)
    {
        made[location] = Table.Usual with { Parts = parts.For(location, own) };
        return made[location].Parts;
    }

    public PeriodRule PeriodOf(string location, Report[] reports)
    {
        made[location] = made[location] with { Period = periods.For(location, reports) };
        return made[location].Period;
    }

    /// <summary>Every choice, once each location has been read.</summary>
    public Meaning Whole()
    {
        Dictionary<string, string> subject = Strands
            .Shared()
            .Where(label =>
                Subjects.HeadsUnits(label.Key)
                || Vocabulary.Disease.In(label.Key)
                || Measures.NamesAUnit(label.Value)
                || Vocabulary.Cases.In(label.Value)
            )
            .UnionBy(Table.Subject, label => label.Key)
            .ToDictionary();
        Dictionary<string, string[]> groups = made
            .Values.SelectMany(rule => rule.Parts.Summed)
            .Distinct()
            .ToDictionary(header => header, header => ReadingFit.GroupsOf(Strands, header));
        var commonest = made.GroupBy(rule => JsonSerializer.Serialize(rule.Value, ReadingJson.Default.LocationRule))
            .MaxBy(alike => alike.Count())!;
        return Table with
        {
            Subject = subject,
            Typical = ReadingFit.Typical(Strands),
            Groups = groups,
            Usual = commonest.First().Value,
            Exceptions = made.Except(commonest).ToDictionary(),
        };
    }
}
