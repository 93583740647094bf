namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Finds the rows of totals among and under a table's periods by their arithmetic, whatever they are called.
/// </summary>
internal static class Subtotals
{
    /// <summary>One undated row may equal a sum by chance, and be a mistyped date.</summary>
    private const int FewestAmongPeriods = 2;

    public static HashSet<int> Find(Sheet sheet, DateAxis axis, int[] numeric) =>
        [.. AmongPeriods(sheet, axis, numeric), .. Closing(sheet, axis, numeric)];

    /// <summary>
    /// The undated rows with counts, as of quarters or years, if each is the sum of some periods just above it.
    /// </summary>
    private static int[] AmongPeriods(Sheet sheet, DateAxis axis, int[] numeric)
    {
        int[] rows = sheet.Rows;
        int[] undated =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .Where(index =>
                    axis.Of(rows[index]) is null && numeric.Any(column => sheet.Grid[rows[index], column].IsNumber)
                ),
        ];
        bool areSums =
            undated.Length >= FewestAmongPeriods
            && numeric.Any(column =>
                undated.Any(index => Count(index, column) > 0) && undated.All(index => SumsPeriodsAbove(index, column))
            );
        return areSums ? Array.ConvertAll(undated, index => rows[index]) : [];

        double Count(int index, int column) => RunningTotals.AsCount(sheet.Grid[rows[index], column]);

        bool SumsPeriodsAbove(int index, int column)
        {
            double sum = 0;
            int periods = 0;
            for (int above = index - 1; above >= 0 && sum <= Count(index, column); above--)
            {
                if (axis.Of(rows[above]) is not null)
                {
                    sum += double.MaxNumber(0, Count(above, column));
                    periods++;
                }

                if (periods > 1 && sum == Count(index, column))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>
    /// The undated rows that end the table, if one of them holds the sum of a column. Those beside it are summaries
    /// too.
    /// </summary>
    private static int[] Closing(Sheet sheet, DateAxis axis, int[] numeric)
    {
        int dated = Array.FindLastIndex(sheet.Rows, row => axis.Of(row) is not null) + 1;
        int[] closing = sheet.Rows[dated..];

        // A cell with digits may be a mistyped date, whose count must not be lost.
        int[] named = Array.FindAll(closing, row => !sheet.Grid[row, axis.Columns[^1]].Text.Any(char.IsDigit));
        return named.Length > 0 && numeric.Any(IsSummed) ? named : [];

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
