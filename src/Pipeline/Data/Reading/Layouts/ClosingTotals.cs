namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Finds the rows of totals under a table by their arithmetic, whatever they are called.</summary>
internal static class ClosingTotals
{
    /// <summary>
    /// The undated rows that end the table, if one of them holds the sum of a column. Those beside it are summaries
    /// too.
    /// </summary>
    public static HashSet<int> Find(Sheet sheet, DateAxis axis, int[] numeric)
    {
        int dated = Array.FindLastIndex(sheet.Rows, row => axis.Of(row) is not null) + 1;
        int[] closing = sheet.Rows[dated..];

        // A cell with digits may be a mistyped date, whose count must not be lost.
        int[] named = Array.FindAll(closing, row => !sheet.Grid[row, axis.Columns[^1]].Text.Any(char.IsDigit));
        return named.Length > 0 && numeric.Any(IsSummed) ? [.. named] : [];

        bool IsSummed(int column)
        {
            IEnumerable<double> above = sheet
                .Rows.Take(dated)
                .Select(row => RunningTotals.AsCount(sheet.Grid[row, column]));
            double sum = above.Where(double.IsFinite).Sum();
            return sum > 0 && named.Any(row => RunningTotals.AsCount(sheet.Grid[row, column]) == sum);
        }
    }
}
