namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>An ordinary table of counts, and the options that say what its columns are.</summary>
/// <param name="Grid">The counts.</param>
/// <param name="Options">What their columns are.</param>
/// <param name="Columns">The line list's own columns.</param>
/// <param name="Layout">How they were read.</param>
internal sealed record CountedRows(Grid Grid, ReadOptions Options, string[] Columns, LineListLayout Layout);

/// <summary>
/// Turns a table with a row for each case into a table of counts. Only its first rows and the counts are held, so it
/// may be very long.
/// </summary>
internal static class LineList
{
    /// <summary>Given to --count-column, it says that each row is a case, whatever numbers the row holds.</summary>
    public const string CountRows = "rows";

    /// <summary>Enough to tell what the columns hold.</summary>
    private const int RowsSampled = 5000;

    /// <summary>The rows that <see cref="Count"/> judges by. Unless the grid is full, they are the whole table.</summary>
    public static Grid FirstRows(Action<IRowSink> scan)
    {
        var grid = new Grid { MostRows = RowsSampled };
        scan(grid);
        return grid;
    }

    /// <summary>Null if the table is not a line list.</summary>
    /// <param name="firstRows">From <see cref="FirstRows"/>.</param>
    /// <param name="scan">Passes the table's rows to a sink, from the first, each time it is called.</param>
    /// <param name="options">The user's options.</param>
    /// <param name="notes">Gains what was chosen.</param>
    /// <param name="daysAddedToSerials">See <see cref="Grid.DaysAddedToSerials"/>.</param>
    public static CountedRows? Count(
        Grid firstRows,
        Action<IRowSink> scan,
        ReadOptions options,
        ReadingNotes notes,
        int daysAddedToSerials = 0
    )
    {
        if (options.Saved is not null)
        {
            return options.Saved.Data.LineList is LineListLayout layout
                ? Apply(firstRows, scan, layout, options, notes, daysAddedToSerials)
                : null;
        }

        if (options.CountColumn is not (null or CountRows) || Sample(firstRows, options) is not Sheet sample)
        {
            return null;
        }

        bool userSaysSo =
            options.CountColumn == CountRows && !sample.Headers.Contains(CountRows, StringComparer.OrdinalIgnoreCase);
        int[] dateColumns = LineListDates.ColumnsOf(sample);
        int? cases = options is { CountColumn: null, Repeated: null }
            ? LineListSigns.CountsOfRows(sample, dateColumns)
            : null;
        bool isLineList = options.CountColumn is null
            ? cases is not null || LineListSigns.AreIn(sample, dateColumns)
            : userSaysSo;
        if (!isLineList)
        {
            return null;
        }

        if (userSaysSo && LineListSigns.CountsBeside(sample) is int counts)
        {
            notes.Contradict(
                $"--count-column {CountRows} takes each row for one case, though '{sample.Headers[counts]}' seems to count them"
            );
        }

        var dates = LineListDates.Choose(sample, dateColumns, options);
        var places = new LineListPlaces(sample, dateColumns, options, scan);
        var tally = new LineListTally(
            sample,
            dates,
            LineListRows.Guess(sample, options, cases),
            places.Columns,
            options
        );
        scan(tally);
        tally.CheckFilters();
        return new LineListTable(sample, dates, options, notes).Build(
            tally,
            places.Name(tally.Places),
            daysAddedToSerials
        );
    }

    private static CountedRows Apply(
        Grid firstRows,
        Action<IRowSink> scan,
        LineListLayout layout,
        ReadOptions options,
        ReadingNotes notes,
        int daysAddedToSerials
    )
    {
        var sample = new Sheet(firstRows, options with { Where = [] });
        int[] happened = sample.ColumnsOf(layout.Event.Columns);
        if (happened.Length is not (1 or 2))
        {
            throw new InputException("the reading gives its dates the wrong number of columns. Correct it.");
        }

        var dates = new LineListDates(happened[^1], layout.Report is null ? null : sample.ColumnsOf([layout.Report])[0])
        {
            Year = happened.Length > 1 ? happened[0] : null,
            AreWeekNumbers = layout.Event.Spelling == DateSpelling.Week,
        };
        int[] places = sample.ColumnsOf(layout.Places);
        var tally = new LineListTally(sample, dates, LineListRows.Of(sample, layout), places, options);
        scan(tally);
        tally.CheckFilters();
        ReadOptions settled = options with
        {
            By = layout.HasKeys == true ? layout.Places : [],
            DateOrder = layout.Event.Order,
            Weeks = layout.Event.Weeks,
            SeasonStart = layout.Event.SeasonStart,
            SeasonEnd = layout.Event.SeasonEnd,
            Counts = layout.IsWeekly ? CountKind.Weekly : CountKind.Daily,
        };
        int[] levels = [.. Enumerable.Range(0, places.Length)];
        string[][] cells =
        [
            .. tally.Places.Select(place => layout.HasKeys == true ? place : LineListPlaces.CellsOf(place, levels)),
        ];
        return new LineListTable(sample, dates, settled, notes).Build(tally, (cells, places), daysAddedToSerials);
    }

    /// <summary>Null without a header of names. Any fault is reported when the whole table is read.</summary>
    private static Sheet? Sample(Grid grid, ReadOptions options)
    {
        try
        {
            var sheet = new Sheet(grid, options with { Where = [] });
            return sheet.HeaderRow < 0 || sheet.HasDatesAcross || sheet.Rows.Length == 0 ? null : sheet;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
