namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Where a table's header is.</summary>
/// <param name="Index">Its position among the rows that are not empty.</param>
/// <param name="HasDatesAcross">It has a column for each date.</param>
internal sealed record Header(int Index, bool HasDatesAcross);

/// <summary>Finds the header among the titles, units and data at the top of a grid.</summary>
internal sealed class HeaderSearch(Grid grid, int[] filledRows)
{
    /// <summary>More than any preamble of titles and notes.</summary>
    public const int RowsSearched = 100;

    /// <summary>A row with one cell is a title.</summary>
    private const int FewestCells = 2;

    /// <summary>A row with one date is data, or says when the file was made.</summary>
    private const int FewestDatesAcross = 2;

    /// <summary>So many rows under a header of dates must have fewer dates, or it is itself a row of data.</summary>
    private const int RowsComparedBelow = 3;

    /// <summary>Data start within so many rows of their header, which leaves room for a row of units.</summary>
    private const int RowsToData = 2;

    /// <summary>A header of several rows ends within so many rows of its first.</summary>
    private const int RowsToEndOfHeader = 3;

    /// <summary>A preamble may have a few rows that look like data. With more, the data have begun.</summary>
    private const int MostDataRowsAbove = 3;

    private readonly Tally[] rows = [.. filledRows.Take(RowsSearched).Select(row => Tally.Of(grid, row))];

    /// <summary>
    /// The fullest row near the top that is followed by data and is not data itself. Null for a table without one.
    /// </summary>
    public Header? Find()
    {
        Header? best = null;
        for (int row = 0; row + 1 < rows.Length; row++)
        {
            bool datesAcross = IsRowOfDates(row);
            if ((datesAcross || IsRowOfNames(row, isFirstCandidate: best is null)) && Beats(row, best))
            {
                best = new Header(row, datesAcross);
            }
        }

        // A row of words below the first data is a repeated header or a footnote.
        return best is null || LiesBelowData(best.Index) ? null : best;
    }

    private bool IsRowOfDates(int row) =>
        rows[row].Dates >= FewestDatesAcross
        && rows[row].Numbers == 0
        && Below(row, RowsComparedBelow).All(next => next.Dates < rows[row].Dates);

    private bool IsRowOfNames(int row, bool isFirstCandidate) =>
        rows[row].Dates == 0
        && (rows[row].Weeks != 1 || isFirstCandidate)
        && (isFirstCandidate || !IsRowOfTags(row))
        && (rows[row].Numbers == 0 || (isFirstCandidate && MayBeCodesAcross(row)))
        && Below(row, RowsToData).Any(next => next.Values > 0);

    /// <summary>Tags for machines, such as #date and #affected+total, which stand under the header.</summary>
    private bool IsRowOfTags(int row) =>
        grid.Row(filledRows[row]).All(cell => cell.IsEmpty || cell.Text.StartsWith('#'));

    /// <summary>
    /// Numbers may head columns, as codes of places do, in the row just above the first dated one. That row may have
    /// one cell more, since the dates' own header is often empty.
    /// </summary>
    private bool MayBeCodesAcross(int row) =>
        rows[row + 1].Dates > 0
        && rows[row].Filled >= rows[row + 1].Filled - 1
        && rows.Take(row).All(above => above.Dates == 0 || above.Filled < rows[row].Filled);

    /// <summary>The fuller row wins. Of two as full, the later wins if it is close and no data lie between.</summary>
    private bool Beats(int row, Header? best)
    {
        if (best is null)
        {
            return rows[row].Filled >= FewestCells || IsLoneCellAtTop(row);
        }

        int most = rows[best.Index].Filled;
        return rows[row].Filled > most || (rows[row].Filled == most && FollowsClosely(row, best.Index));
    }

    /// <summary>One cell can head a table until a fuller row is found, but only at the very top.</summary>
    private bool IsLoneCellAtTop(int row) => rows[row].Filled == 1 && FollowsClosely(row, earlier: -1);

    /// <summary>A row of data has a date and a count at least; a row with one value is a title.</summary>
    private bool FollowsClosely(int row, int earlier) =>
        row - earlier <= RowsToEndOfHeader && Below(earlier, row - earlier).All(between => between.Values <= 1);

    private bool LiesBelowData(int row)
    {
        int dataRows = rows.Take(row)
            .Count(above => above.Dates > 0 && above.Numbers > 0 && above.Filled >= rows[row].Filled);
        return dataRows > MostDataRowsAbove;
    }

    private IEnumerable<Tally> Below(int row, int count) => rows.Skip(row + 1).Take(count);

    /// <summary>How many of a row's cells are dates, are other numbers, are weeks, and are not empty.</summary>
    private readonly record struct Tally(int Dates, int Numbers, int Weeks, int Filled)
    {
        public int Values => Dates + Numbers + Weeks;

        public static Tally Of(Grid grid, int row)
        {
            Cell[] cells = [.. grid.Row(row)];
            return new Tally(
                Dates: cells.Count(cell => cell.IsDate),
                Numbers: cells.Count(cell => cell.IsPlainNumber),
                Weeks: cells.Count(cell => !cell.IsNumber && WeekNumbers.IsOne(cell)),
                Filled: cells.Count(cell => !cell.IsEmpty)
            );
        }
    }
}
