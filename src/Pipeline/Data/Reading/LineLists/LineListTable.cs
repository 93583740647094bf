namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Writes a line list's tally as a table of counts, with a zero for each day that has no row.</summary>
internal sealed class LineListTable(Sheet sample, LineListDates dates, ReadOptions options, ReadingNotes notes)
{
    private const string CountHeader = "number of rows";

    /// <summary>Fewer dates can fall on one weekday by chance.</summary>
    private const int FewestDatesOfWeeks = 5;

    /// <summary>Leaving out more cases than this share is worth a warning.</summary>
    private const double MostShareUndated = 0.05;

    private bool AreIntervals => sample.Sample(dates.Event).Any(cell => cell.Date.Spans == PeriodKind.Week);

    public CountedRows Build(LineListTally tally, (string[][] Cells, int[] Columns) places, int daysAddedToSerials)
    {
        (string[][] spelt, int[] placeColumns) = places;
        tally.Explain(notes);
        (DateForm form, Func<Cell, DateOnly?> read) = dates.AreWeekNumbers
            ? Weeks(tally)
            : Days(tally, daysAddedToSerials);
        DatedCases[] entries = new ImpossibleDates(sample.Headers[dates.Event], notes).Mend(
            Dated(tally, JoinSpellings(spelt, tally), read)
        );
        int step = dates.AreWeekNumbers || AreIntervals || IsWeekly(entries) ? Period.DaysInWeek : 1;
        string counted = tally.Rows.Cases is int cases ? $"counted in '{sample.Headers[cases]}'" : "one to a row";
        notes.Add(
            $"a line list of {entries.Sum(entry => entry.Cases).Of("case")}, {counted}; a date with no row is a zero"
        );
        if (dates.Report is int report)
        {
            notes.Add($"a case is known from the day after its '{sample.Headers[report]}'");
        }

        bool hasKeys = options.By.Count > 0;
        string[] headers = sample.HeadersOf(placeColumns);
        string[] placeHeaders = hasKeys || headers.Length == 0 ? headers : [string.Join('/', headers)];
        string dateHeader = sample.Headers[dates.Event];
        var grid = new Grid();
        AddRow(grid, placeHeaders, dateHeader, "as_of", CountHeader);
        AddCounts(grid, entries, step);
        var layout = new LineListLayout(form, sample.KeysOf(placeColumns), IsWeekly: step > 1)
        {
            Report = dates.Report is int known ? sample.Keys[known] : null,
            HasKeys = hasKeys ? true : null,
        };
        return new CountedRows(
            grid,
            options with
            {
                DateColumn = dateHeader,
                LocationColumn = hasKeys ? null : placeHeaders.SingleOrDefault(),
                By = hasKeys ? headers : [],
                CountColumn = CountHeader,
                Counts = step == 1 ? CountKind.Daily : CountKind.Weekly,
                Measure = Measure.Count,
                Where = [],
                SumOver = [],
                Saved = null,
                Absent = null,
                ReportsAddUp = null,
                WeekDate = dates.AreWeekNumbers || AreIntervals ? WeekDate.End : options.WeekDate,
            },
            sample.Signature(),
            tally.Rows.AddTo(layout, sample)
        );
    }

    /// <summary>A row is a case however its place is spelt, so spellings cannot collide. Those of one place get one array.</summary>
    private string[][] JoinSpellings(string[][] places, LineListTally tally)
    {
        string[] spelt = Array.ConvertAll(places, Hierarchy.NameOf);
        Dictionary<string, int> cases = tally
            .Cases.AggregateBy(entry => spelt[entry.Key.Place], 0, (sum, entry) => sum + entry.Value)
            .ToDictionary();
        ILookup<string, string[]> spellings = places
            .OrderByDescending(place => cases.GetValueOrDefault(Hierarchy.NameOf(place)))
            .ToLookup(Plain);
        IEnumerable<string[]> names = spellings.Select(same => same.Select(Hierarchy.NameOf).Distinct().ToArray());
        Spellings.Note([.. names.Where(same => same.Length > 1)], notes);
        return Array.ConvertAll(places, place => spellings[Plain(place)].First());

        static string Plain(string[] place) => string.Join('\n', place.Select(PlainSpelling.Of));
    }

    private (DateForm, Func<Cell, DateOnly?>) Days(LineListTally tally, int daysAddedToSerials)
    {
        DateOrder? order = DateOrders.Of(
            tally.Cases.Keys.SelectMany(key => new[] { key.Event, key.Report }).Distinct(),
            options,
            notes
        );
        var form = new DateForm([sample.Keys[dates.Event]], DateSpelling.Date) { Order = order };
        return (form, cell => cell.IsDate ? cell.Date.In(order) : SerialDates.Of(cell, daysAddedToSerials));
    }

    /// <summary>The weeks are set out as a table of their own, and read as any table's are.</summary>
    private (DateForm, Func<Cell, DateOnly?>) Weeks(LineListTally tally)
    {
        int[] columns = dates.Year is int year ? [year, dates.Event] : [dates.Event];
        string[] texts =
        [
            .. tally
                .Cases.Keys.Select(key => key.Event.Text)
                .Distinct()
                .Where(text => text.Trim(LineListTally.YearSeparator) != ""),
        ];
        var grid = new Grid();
        grid.AddRow(sample.HeadersOf(columns));
        foreach (string text in texts)
        {
            grid.AddRow(text.Split(LineListTally.YearSeparator));
        }

        DateAxis axis = WeekNumbers.Axis(Sheet.Headed(grid), [.. Enumerable.Range(0, columns.Length)], options, notes);
        Dictionary<string, DateOnly?> ends = texts
            .Index()
            .ToDictionary(text => text.Item, text => axis.Of(text.Index + 1));
        return (axis.Form with { Columns = sample.KeysOf(columns) }, cell => ends.GetValueOrDefault(cell.Text));
    }

    private DatedCases[] Dated(LineListTally tally, string[][] places, Func<Cell, DateOnly?> read)
    {
        DateOnly? lastDay = tally.Cases.Keys.Max(key => read(key.Report))
            ?? tally.Cases.Keys.Max(key => read(key.Event));
        List<DatedCases> entries = [];
        int undated = 0;
        int unreported = 0;
        foreach (((int place, Cell happened, Cell reported), int cases) in tally.Cases)
        {
            if (read(happened) is not DateOnly date)
            {
                undated += cases;
                continue;
            }

            // A case of unknown report is known only at the end, so that no earlier forecast can use it.
            DateOnly known = dates.Report is null ? date : read(reported) ?? (lastDay > date ? lastDay.Value : date);
            unreported += read(reported) is null ? cases : 0;
            entries.Add(new DatedCases(places[place], date, known, cases));
        }

        string header = sample.Headers[dates.Event];
        if (entries.Count == 0)
        {
            throw new InputException($"no row has a date in '{header}'. Name another column with --date-column.");
        }

        if (undated > 0)
        {
            string leftOut = $"{undated.Of("row")} with no date in '{header}' left out";
            notes.Add(leftOut);
            if (undated > MostShareUndated * entries.Sum(entry => entry.Cases))
            {
                notes.Warn($"{leftOut}. --date-column chooses another date");
            }
        }

        if (dates.Report is int report && unreported > 0)
        {
            notes.Add($"{unreported.Of("case")} with no date in '{sample.Headers[report]}' taken as reported last");
        }

        return [.. entries];
    }

    private bool IsWeekly(DatedCases[] entries)
    {
        DateOnly[] days = [.. entries.Select(entry => entry.Date).Distinct()];
        bool shareAWeekday = Rhythms.PeriodOf(days).IsWeek;
        if (
            options.Counts is CountKind.Cumulative or CountKind.Monthly
            || (options.Counts == CountKind.Weekly && !shareAWeekday)
        )
        {
            throw new InputException("it has a row for each case, so its counts are daily. Leave out --counts.");
        }

        return options.Counts is null
            ? shareAWeekday && days.Length >= FewestDatesOfWeeks
            : options.Counts == CountKind.Weekly;
    }

    /// <summary>Every place runs from the list's first date to its last, or to a later --to that is past.</summary>
    private void AddCounts(Grid grid, DatedCases[] entries, int step)
    {
        DateOnly first = entries.Min(entry => entry.Date);
        DateOnly firstKnown = entries.Min(entry => entry.Known);
        DateOnly last = entries.Max(entry => entry.Known);
        if (options.To is DateOnly to && to > last && to < DateOnly.FromDateTime(DateTime.Now))
        {
            notes.Add($"no case came after {last.Iso()}, so zeros run on to --to");
            last = to;
        }

        ILookup<string[], DatedCases> places = entries.ToLookup(entry => entry.Place);
        Limits.Check(last.DaysAfter(first), Limits.Days, $"days between its dates {first.Iso()} and {last.Iso()}");
        Limits.Check((long)places.Count * last.DaysAfter(first) / step, Limits.Rows, "days in all its series together");
        foreach (IGrouping<string[], DatedCases> place in places)
        {
            ILookup<DateOnly, DatedCases> byDate = place.ToLookup(entry => entry.Date);
            for (DateOnly date = first; date <= last; date = date.AddDays(step))
            {
                var none = new DatedCases(place.Key, date, date < firstKnown ? firstKnown : date, Cases: 0);
                AddVintages(grid, byDate[date].Append(none));
            }
        }
    }

    /// <summary>A row for each day on which a date's count grew. Without report dates, that is one row.</summary>
    private void AddVintages(Grid grid, IEnumerable<DatedCases> ofOneDate)
    {
        int cases = 0;
        foreach (
            IGrouping<DateOnly, DatedCases> reported in ofOneDate.GroupBy(entry => entry.Known).OrderBy(day => day.Key)
        )
        {
            cases += reported.Sum(entry => entry.Cases);
            DatedCases any = reported.First();

            // A day's reports are complete only when the day is over.
            string asOf = reported.Key.AddDays(1).Iso();
            AddRow(grid, any.Place, any.Date.Iso(), asOf, cases.ToString(CultureInfo.InvariantCulture));
        }
    }

    private void AddRow(Grid grid, string[] place, string date, string asOf, string cases)
    {
        string[] stamp = dates.Report is null ? [date] : [date, asOf];
        grid.AddRow([.. place, .. stamp, cases]);
    }
}
