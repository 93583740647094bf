namespace FudanCcdc.Pipeline;

/// <summary>A small table for people, which a page or a terminal can show.</summary>
internal sealed record TextTable(IReadOnlyList<string> Headers, IReadOnlyList<string[]> Rows)
{
    public static TextTable Of<TRow>(List<(string Header, Func<TRow, string> Cell)> columns, IEnumerable<TRow> rows) =>
        new(
            [.. columns.Select(column => column.Header)],
            [.. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())]
        );

    /// <summary>Columns of numbers are set to the right.</summary>
    public bool IsNumeric(int column) => column > 0 && Rows.All(row => !row[column].Any(char.IsLetter));
}
