namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Where each location's rule comes from: a saved reading, or a guess.</summary>
internal interface ILocationRules
{
    PartRule PartsOf(string location, Strand[] own);

    PeriodRule PeriodOf(string location, Report[] reports);
}

/// <summary>Turns labelled series into one feed for each location, by their meaning. It guesses nothing.</summary>
internal sealed class FeedReader(Meaning meaning, ReadOptions options, ReadingNotes notes) : ILocationRules
{
    /// <summary>Keeps the subject's rows, with each report as a total so far and each place spelt one way.</summary>
    public static Strands Tidy(
        Strands strands,
        Dictionary<string, string> subject,
        bool reportsAddUp,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        strands = Subjects.Keep(reportsAddUp ? Vintages.AsTotalsSoFar(strands) : strands, subject, options);
        CheckSize(strands);
        return Spellings.Join(strands, notes);
    }

    /// <summary>Puts each place under its newest name, and keeps its newest rhythm.</summary>
    public static Strands FollowChanges(Strands strands, ReadingNotes notes) =>
        RhythmChanges.Cut(Renames.Join(strands, notes), notes);

    /// <summary>Reads series as they come from their layout, by a saved meaning.</summary>
    public CaseTable ReadSaved(Strands strands, string defaultName)
    {
        strands = Tidy(strands, meaning.Subject, meaning.ReportsAddUp, options, notes);
        strands = meaning.FollowsChanges == true ? FollowChanges(strands, notes) : strands;
        strands = meaning.TotalsRestartEachYear ? YearToDate.Continued(strands) : strands;
        ReadingFit.RequireUnit(strands, meaning, options);
        ReadingFit.RequireGroups(strands, meaning, options);
        return Read(strands, this, defaultName, measureOn: null);
    }

    /// <summary>The table has no source or description yet.</summary>
    public CaseTable Read(Strands strands, ILocationRules rules, string defaultName, Func<DateOnly, Measure>? measureOn)
    {
        Naming naming = meaning.Locations;
        strands = naming.KeyTotals is null ? strands : KeyedRows.WithoutTotals(strands, naming.KeyTotals);
        ILookup<string, (PlacePath Path, Strand Strand)> locations = PlaceNames
            .Of(strands, naming, defaultName)
            .Zip(strands.All)
            .ToLookup(pair => pair.First.Name);
        Limits.Check(locations.Count, Limits.Locations, "locations");
        string[] all = [.. locations.Select(location => location.Key)];
        string[] asked = [.. options.Locations.Select(wanted => LocationNames.Find(all, wanted)).Distinct()];

        var sums = new PartSums(strands, meaning.AbsentPartsAreZero, meaning.Repeated, options, notes);
        var maker = new FeedMaker(strands, meaning, options, notes) { MeasureOn = measureOn };
        List<CaseFeed> feeds = [];
        foreach (string location in all)
        {
            // A location that nobody asked for only serves as a source of imports, and is worth no complaint.
            bool isAsked = asked.Length == 0 || asked.Contains(location);
            int warnings = notes.Warnings.Count;
            try
            {
                Strand[] own = [.. locations[location].Select(series => series.Strand)];
                Report[] reports = sums.Combine(
                    location,
                    own,
                    rules.PartsOf(location, own),
                    meaning.Usual.Period.Counts == CountKind.Cumulative
                );
                feeds.Add(maker.Make(locations[location].First().Path, reports, rules.PeriodOf(location, reports)));
            }
            catch (InputException) when (!isAsked) { }

            if (!isAsked)
            {
                notes.Warnings.RemoveRange(warnings, notes.Warnings.Count - warnings);
            }
        }

        List<CaseFeed> chosen =
            asked.Length == 0 ? feeds : [.. asked.Select(name => feeds.First(feed => feed.Location == name))];
        CheckForCounts(chosen, options);
        NoteAbsentPeriods(chosen, meaning.Usual.Period.Counts, notes);
        if (sums.Gaps.Warning(chosen.Select(feed => feed.Location)) is string gaps)
        {
            notes.Warn(gaps);
        }

        return new CaseTable("", "", chosen, "")
        {
            AllFeeds = feeds,
            CountHeader = strands.CountHeader,
            Populations = sums.Populations,
            UnaskedSums = sums.UnaskedSums(naming.Labels),
            KeyNames = naming.KeyTotals is null ? [] : naming.Labels,
        };
    }

    public PartRule PartsOf(string location, Strand[] own) => RuleOf(location).Parts;

    public PeriodRule PeriodOf(string location, Report[] reports)
    {
        ReadingFit.RequirePeriod(location, reports, RuleOf(location).Period, meaning.IsMonthly, options);
        return RuleOf(location).Period;
    }

    private LocationRule RuleOf(string location) => meaning.Exceptions.GetValueOrDefault(location, meaning.Usual);

    private static void CheckSize(Strands strands)
    {
        (DateOnly First, DateOnly Last)[] spans =
        [
            .. strands
                .All.Where(strand => strand.Reports.Length > 0)
                .Select(strand => (strand.Reports[0].Date, strand.Reports[^1].Date)),
        ];
        if (spans.Length == 0)
        {
            throw new InputException(
                "it holds no counts. Check that it was saved or downloaded whole, "
                    + "or name their column with --count-column."
            );
        }

        DateOnly first = spans.Min(span => span.First);
        DateOnly last = spans.Max(span => span.Last);
        Limits.Check(last.DaysAfter(first), Limits.Days, $"days between its dates {first.Iso()} and {last.Iso()}");
        long locationDays = spans.Sum(span => (long)span.Last.DaysAfter(span.First));
        Limits.Check(locationDays, Limits.LocationDays, "days in all its series together");
    }

    private static void CheckForCounts(List<CaseFeed> feeds, ReadOptions options)
    {
        if (feeds.Any(feed => feed.Latest.Length > 0))
        {
            return;
        }

        if (options.From is not null || options.To is not null)
        {
            throw new InputException("no counts lie between --from and --to. Widen them.");
        }

        string names = LocationNames.Some([.. feeds.Select(feed => feed.Location)]);
        throw new InputException($"there are no counts for {names}. Check --count-column.");
    }

    private static void NoteAbsentPeriods(List<CaseFeed> feeds, CountKind kind, ReadingNotes notes)
    {
        string treatment = kind switch
        {
            CountKind.Cumulative => "whose cases are in the next total and are shared over them",
            CountKind.Weekly or CountKind.Monthly => "treated as unknown, not as zero",
            _ => "treated as unknown, not as zero, unless the next count is large enough to cover them",
        };
        foreach (
            IGrouping<string, CaseSeries> alike in feeds
                .Select(feed => feed.Latest)
                .GroupBy(series => series.Period.Name)
        )
        {
            if (alike.Sum(CountAbsent) is > 0 and int absent)
            {
                notes.Add($"{absent.Of("absent " + alike.Key)}, {treatment}");
            }
        }
    }

    /// <summary>The other days of a week that has a count are not absent.</summary>
    private static int CountAbsent(CaseSeries series)
    {
        int reports = Repairs.Total(series.Counts.Span).Known;

        return series.Length - (series.HoldsWeeksByDay ? Period.DaysInWeek * reports : reports);
    }
}
