namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The rows of a table that hold no data.</summary>
internal static class UndatedRows
{
    /// <summary>
    /// Footnotes and rows of totals have no date and are skipped. A row with counts and a bad date is an error.
    /// </summary>
    public static void Drop(Sheet sheet, DateAxis axis, int[] others, ReadingNotes notes)
    {
        int[] numeric = Array.FindAll(others, column => sheet.ContentOf(column) == Content.Numbers);
        HashSet<int> totals = Subtotals.Find(sheet, axis, numeric);
        int before = sheet.Rows.Length;
        sheet.Keep(row =>
        {
            bool isDated = axis.Of(row) is not null;
            if (isDated && HasValuesPastHeader(sheet, row))
            {
                throw Sheet.TooManyCells(row);
            }

            if (!isDated && !totals.Contains(row) && HoldsCounts(sheet, row, numeric))
            {
                const string Complaint = "is not a date, but the row has counts. Correct or remove the row.";
                throw sheet.BadCell(row, axis.Columns[^1], Complaint);
            }

            return isDated;
        });
        if (sheet.Rows.Length == 0)
        {
            throw new InputException(
                $"no row has a date in {sheet.Names(axis.Columns)}. Name another column with --date-column."
            );
        }

        int skipped = before - sheet.Rows.Length;
        if (skipped > 0)
        {
            notes.Add($"{skipped.Of("row")} of notes or totals skipped");
        }
    }

    /// <summary>Text past the header is only a remark.</summary>
    private static bool HasValuesPastHeader(Sheet sheet, int row) =>
        sheet.Grid.Width(row) > sheet.Headers.Length
        && sheet.Grid.Row(row).Skip(sheet.Headers.Length).Any(cell => cell.IsNumber || cell.IsDate);

    private static bool HoldsCounts(Sheet sheet, int row, int[] numeric) =>
        numeric.Any(column => sheet.Grid[row, column].IsNumber) && !sheet.Grid.Row(row).Any(SaysTotal);

    private static bool SaysTotal(Cell cell) =>
        Vocabulary.Total.In(cell.Text) || cell.Text.Equals("sum", StringComparison.OrdinalIgnoreCase);
}
