namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Settles whether dates such as 01/02/2021 have the day or the month first.</summary>
internal static class DateOrders
{
    /// <summary>The order that makes dates of all the cells; null if it makes no difference.</summary>
    public static DateOrder? Of(IEnumerable<Cell> cells, ReadOptions options, ReadingNotes notes)
    {
        Cell[] unclear = [.. cells.Where(cell => cell.Date.DayFirst != cell.Date.MonthFirst).Distinct()];
        if (unclear.Length == 0)
        {
            return options.DateOrder;
        }

        DateOrder order = options.DateOrder ?? ProvenBy(unclear);
        notes.Add(order == DateOrder.Dmy ? "day before month" : "month before day");
        return order;
    }

    /// <summary>In the wrong order, neighbouring dates lie far apart.</summary>
    private static int Irregularity(Cell[] cells, DateOrder order)
    {
        DateOnly[] dates = [.. cells.Select(cell => cell.Date.In(order)!.Value)];
        return dates.Zip(dates.Skip(1), (before, after) => Math.Abs(after.DaysAfter(before))).Sum();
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
            (null, null) => throw Remedy.Offer(
                $"dates such as '{unclear[0].Text}' could have the day or the month first. "
                    + "Give --date-order dmy or --date-order mdy.",
                "--date-order",
                Irregularity(unclear, DateOrder.Mdy) < Irregularity(unclear, DateOrder.Dmy) ? "mdy" : "dmy"
            ),
            (not null, not null) => throw new InputException(
                $"'{dayFirst.Text}' has the day first but '{monthFirst.Text}' has the month first. "
                    + "Write all dates one way."
            ),
        };
    }
}
