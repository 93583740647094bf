namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Settles whether dates such as 01/02/2021 have the day or the month first.</summary>
internal static class DateOrders
{
    /// <summary>A step this many times the usual one is a gap.</summary>
    private const int StepsInGap = 5;

    /// <summary>The order that makes dates of all the cells; null if it makes no difference.</summary>
    public static DateOrder? Of(IEnumerable<Cell> cells, ReadOptions options, ReadingNotes notes)
    {
        Cell[] all = [.. cells.Distinct()];
        Cell[] unclear = Array.FindAll(all, cell => cell.Date.DayFirst != cell.Date.MonthFirst);
        if (unclear.Length == 0)
        {
            return options.DateOrder;
        }

        DateOrder order = options.DateOrder ?? ProvenBy(unclear, all);
        RequireUnswapped(unclear, all, order);
        notes.Add(order == DateOrder.Dmy ? "day before month" : "month before day");
        return order;
    }

    /// <summary>In the wrong order, runs of dates are broken by long gaps, or else neighbours lie far apart.</summary>
    private static (int Gaps, int Days) Irregularity(Cell[] cells, DateOrder order)
    {
        int[] days = [.. cells.Select(cell => cell.Date.In(order)!.Value.DayNumber)];
        int[] steps = [.. Steps([.. days.Distinct().Order()]).Order()];
        return (steps.Count(step => step > StepsInGap * steps[steps.Length / 2]), Steps(days).Sum());

        static IEnumerable<int> Steps(int[] days) =>
            days.Zip(days.Skip(1), (before, after) => Math.Abs(after - before));
    }

    /// <summary>
    /// A spreadsheet that expects the other order converts days 1 to 12 wrongly, and leaves the later days as text.
    /// </summary>
    private static void RequireUnswapped(Cell[] unclear, Cell[] all, DateOrder order)
    {
        DateOnly[] left = [.. unclear.Select(cell => cell.Date.In(order)).OfType<DateOnly>()];
        Cell[] converted =
        [
            .. all.Except(unclear)
                .Where(cell => cell.IsDate && cell.Date.DayFirst!.Value.Day != cell.Date.DayFirst.Value.Month),
        ];
        DateOnly[] written = Array.ConvertAll(converted, cell => cell.Date.DayFirst!.Value);
        if (written.Length == 0 || left.Length == 0 || left.Any(CanSwap) || !written.All(CanSwap))
        {
            return;
        }

        if (written.Sum(date => Distance(new DateOnly(date.Year, date.Day, date.Month))) < written.Sum(Distance))
        {
            throw new InputException(
                $"its dates are written in two ways, as '{converted[0].Text}' and '{unclear[0].Text}', and "
                    + "day and month are "
                    + "swapped in the first, as a spreadsheet does to days 1 to 12. Use the file as it was "
                    + "before that, or import its dates as text."
            );
        }

        static bool CanSwap(DateOnly date) => date.Day <= Period.MonthsInYear;

        long Distance(DateOnly date) => left.Min(other => Math.Abs(date.DaysAfter(other)));
    }

    /// <summary>A cell such as 13/02/2021 is a date in only one order.</summary>
    private static DateOrder ProvenBy(Cell[] unclear, Cell[] all)
    {
        Cell[] dates = Array.FindAll(all, cell => cell.IsDate);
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
                Irregularity(dates, DateOrder.Mdy).CompareTo(Irregularity(dates, DateOrder.Dmy)) < 0 ? "mdy" : "dmy"
            ),
            (not null, not null) => throw new InputException(
                $"'{dayFirst.Text}' has the day first but '{monthFirst.Text}' has the month first. "
                    + "Write all dates one way."
            ),
        };
    }
}
