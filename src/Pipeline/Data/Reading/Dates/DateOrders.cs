namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Settles whether dates such as 01/02/2021 have the day or the month first.</summary>
internal static class DateOrders
{
    /// <summary>How to read a set of cells: day first or month first, whichever makes dates of them all.</summary>
    public static Func<Cell, DateOnly?> ReaderOf(IEnumerable<Cell> cells, ReadOptions options, List<string> notes)
    {
        Cell[] unclear = [.. cells.Where(cell => cell.Date.DayFirst != cell.Date.MonthFirst).Distinct()];
        if (unclear.Length == 0)
        {
            return cell => cell.Date.DayFirst;
        }

        if ((options.DateOrder ?? ProvenBy(unclear)) == DateOrder.Dmy)
        {
            notes.Add("day before month");
            return cell => cell.Date.DayFirst;
        }

        notes.Add("month before day");
        return cell => cell.Date.MonthFirst;
    }

    /// <summary>A cell such as 13/02/2021 is a date in only one order.</summary>
    private static DateOrder ProvenBy(Cell[] unclear)
    {
        Cell? dayFirst = Array.Find(unclear, cell => cell.Date.MonthFirst is null);
        Cell? monthFirst = Array.Find(unclear, cell => cell.Date.DayFirst is null);
        return (dayFirst, monthFirst) switch
        {
            (not null, null) => DateOrder.Dmy,
            (null, not null) => DateOrder.Mdy,
            (null, null) => throw new InputException(
                $"dates such as '{unclear[0].Text}' could have the day or the month first. "
                    + "Give --date-order dmy or --date-order mdy."
            ),
            (not null, not null) => throw new InputException(
                $"'{dayFirst.Text}' has the day first but '{monthFirst.Text}' has the month first. "
                    + "Write all dates one way."
            ),
        };
    }
}
