using System.Text;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// A submission as a hub's own checks see it. Nothing is guessed or trimmed: the first row is the header, and a CSV
/// file is UTF-8 with commas. Blank lines are skipped, and a row may be shorter or longer than the header.
/// </summary>
internal sealed record TextRows(string[] Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>Reads a CSV, gzip or parquet file, which are told apart by their first bytes.</summary>
    public static TextRows Read(string path)
    {
        InputSource source = InputSource.Open(path);
        return SheetFile.Blame(source.Name, () => source.IsParquet ? FromParquet(source.Bytes) : FromCsv(source.Bytes));
    }

    /// <summary>Empty if the table has no such column, or the row stops short of it.</summary>
    public string Cell(string[] row, string column) => row.ElementAtOrDefault(Array.IndexOf(Header, column)) ?? "";

    private static TextRows FromParquet(byte[] bytes)
    {
        using var table = ParquetRows.Open(bytes);
        return new TextRows(table.Header, [.. table.Rows()]);
    }

    private static TextRows FromCsv(byte[] bytes)
    {
        Limits.Check(bytes.AsSpan().Count((byte)','), Limits.Cells, "cells");
        if (!System.Text.Unicode.Utf8.IsValid(bytes))
        {
            throw new InputException("it is not UTF-8 text. Save it as UTF-8 CSV.");
        }

        var sink = new Verbatim();
        DelimitedText.Scan(bytes, Encoding.UTF8, sink, separator: ',');
        return sink.Rows.Count == 0 ? new TextRows([], []) : new TextRows(sink.Rows[0], sink.Rows[1..]);
    }

    /// <summary>Dates, places and levels repeat down a table, so equal cells share one string.</summary>
    private sealed class Verbatim : IRowSink
    {
        private readonly HashSet<string> seen = new(StringComparer.Ordinal);
        private readonly List<string> cells = [];

        public List<string[]> Rows { get; } = [];

        public void Add(ReadOnlySpan<char> text)
        {
            if (!seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? cell))
            {
                cell = text.ToString();
                seen.Add(cell);
            }

            cells.Add(cell);
        }

        public void EndRow()
        {
            if (cells is not ([] or [""]))
            {
                Rows.Add([.. cells]);
            }

            cells.Clear();
        }
    }
}
