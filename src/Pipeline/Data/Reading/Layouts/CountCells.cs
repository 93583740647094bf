namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads the cells of count columns.</summary>
/// <param name="sheet">The table.</param>
/// <param name="mark">Its decimal mark.</param>
/// <param name="missing">Its own texts for an unknown number.</param>
internal sealed partial class CountCells(Sheet sheet, DecimalMark? mark, string[] missing)
{
    /// <summary>Larger than any count of people, and small enough that sums stay exact.</summary>
    private const double Largest = 1e12;

    public bool IsMissing(Cell cell) => cell.IsMissing || missing.Contains(cell.Text);

    /// <summary>NaN for a missing count.</summary>
    public double Read(int row, int column)
    {
        Cell cell = sheet.Grid[row, column];
        double value = cell.Number.In(mark);
        if (Math.Abs(value) <= Largest && (missing.Length == 0 || !IsMissing(cell)))
        {
            return value;
        }

        if (IsMissing(cell))
        {
            return double.NaN;
        }

        if (mark is null && cell.Number.IsAmbiguous)
        {
            throw sheet.BadCell(row, column, "could have a mark for thousands or decimals. Save a new reading.");
        }

        if (Suppressed().IsMatch(cell.Text))
        {
            string message = sheet
                .BadCell(row, column, "is not a number. If it marks a suppressed one, name it with --missing.")
                .Message;
            throw Remedy.Offer(message, "--missing", cell.Text);
        }

        string complaint = double.IsNaN(value)
            ? "is not a number. Correct it, or leave it empty if it is unknown."
            : "is too large to be a count. Correct it.";
        throw sheet.BadCell(row, column, complaint);
    }

    /// <summary>A bound, a range or a text without digits. A mistyped number is none of these.</summary>
    [GeneratedRegex(@"^(?:[<≤]=?\s?[0-9]+|[0-9]+\s?[-–]\s?[0-9]+|[^0-9]{1,20})$")]
    private static partial Regex Suppressed();
}
