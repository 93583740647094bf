namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// A distinct text of a table, with what it could mean. Each is parsed once, however many cells hold it.
/// </summary>
internal sealed class Cell(string text, int code)
{
    private const int LongestMissingMark = 4;

    private NumberReadings? number;
    private DateReadings? date;

    public string Text => text;

    /// <summary>Equal for equal texts of one grid; 0 for an empty cell.</summary>
    public int Code => code;

    public bool IsEmpty => code == 0;

    public NumberReadings Number => number ??= NumberReadings.Of(text);

    public DateReadings Date => date ??= DateReadings.Of(text);

    public bool IsDate => Date.DayFirst is not null || Date.MonthFirst is not null;

    public bool IsNumber => !double.IsNaN(Number.DotDecimal) || !double.IsNaN(Number.CommaDecimal);

    /// <summary>A number that cannot also be a date, as 20210312 can.</summary>
    public bool IsPlainNumber => IsNumber && !IsDate;

    /// <summary>
    /// Empty, or a usual mark for no value. Only where a number or date is expected: as a name, NA is Namibia.
    /// </summary>
    public bool IsMissing =>
        IsEmpty
        || (
            text.Length <= LongestMissingMark
            && text.ToUpperInvariant()
                is "NA"
                    or "N/A"
                    or "N.A."
                    or "NAN"
                    or "NULL"
                    or "NONE"
                    or "#N/A"
                    or "-"
                    or "--"
                    or "–"
                    or "—"
                    or "."
                    or ".."
                    or "..."
                    or ":"
        );
}

/// <summary>
/// Rows of trimmed cells, stored as codes so that millions of rows stay small. A row keeps its number even if it is
/// empty.
/// </summary>
internal sealed class Grid : IRowSink
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> codeOf = new Dictionary<string, int>
    {
        [""] = 0,
    }.GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<Cell> distinct = [new("", 0)];
    private readonly List<int> codes = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<int> writtenWidths = [];

    /// <summary>Not zero for a workbook dated from 1904, in which a day's serial number is smaller.</summary>
    public int DaysAddedToSerials { get; init; }

    /// <summary>For a table that was unfolded from another, the row and the header there of each row's count.</summary>
    public IReadOnlyList<(int Row, string Header)>? Origins { get; init; }

    /// <summary>For a sample of a table's first rows.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    public bool IsFull => Rows >= MostRows;

    /// <summary>
    /// Only where commas separate cells is a number sure to have a decimal point, as the hubverse asks.
    /// </summary>
    public bool HasDecimalPoints { get; private set; } = true;

    public int Rows => rowStarts.Count - 1;

    public Cell this[int row, int column] => distinct[column < Width(row) ? codes[rowStarts[row] + column] : 0];

    /// <summary>Cells up to the row's last one that is not empty.</summary>
    public int Width(int row) => rowStarts[row + 1] - rowStarts[row];

    /// <summary>Cells with the empty ones at the end. It is known for the first rows, where a header may be.</summary>
    public int WrittenWidth(int row) => row < writtenWidths.Count ? writtenWidths[row] : Width(row);

    public IEnumerable<Cell> Row(int row) => Enumerable.Range(0, Width(row)).Select(column => this[row, column]);

    public void SeparatedBy(char separator) => HasDecimalPoints = separator == ',';

    public void Add(ReadOnlySpan<char> text)
    {
        text = text.Trim().Trim('\uFEFF');
        if (!codeOf.TryGetValue(text, out int code))
        {
            code = distinct.Count;
            string fresh = text.ToString();
            distinct.Add(new Cell(Support.CsvWriter.Restore(fresh), code));
            codeOf.Dictionary.Add(fresh, code);
        }

        codes.Add(code);
    }

    /// <summary>Makes room for so many rows like a sample's, so that a large table is not copied as it grows.</summary>
    public void Reserve(int rows, Grid sample)
    {
        rows = Math.Min(rows, Limits.Rows);
        rowStarts.EnsureCapacity(rows + 2);
        codes.EnsureCapacity(
            (int)Math.Min(Math.Ceiling((double)sample.codes.Count / sample.Rows) * (rows + 1), Limits.Cells)
        );
    }

    public void CopyTo(IRowSink sink)
    {
        for (int row = 0; row < Rows && !sink.IsFull; row++)
        {
            foreach (Cell cell in Row(row))
            {
                sink.Add(cell.Text);
            }

            sink.EndRow();
        }
    }

    public void AddRow(IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            Add(text);
        }

        EndRow();
    }

    public void EndRow()
    {
        if (Rows < HeaderSearch.RowsSearched)
        {
            writtenWidths.Add(codes.Count - rowStarts[^1]);
        }

        while (codes.Count > rowStarts[^1] && codes[^1] == 0)
        {
            codes.RemoveAt(codes.Count - 1);
        }

        rowStarts.Add(codes.Count);
        Limits.Check(Rows, Limits.Rows, "rows");
        Limits.Check(codes.Count, Limits.Cells, "cells");
    }
}
