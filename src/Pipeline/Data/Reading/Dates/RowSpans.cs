namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What a second column of dates says about the period that each row covers.</summary>
internal static class RowSpans
{
    /// <summary>Whether two axes are the first and last days of months.</summary>
    public static bool BoundMonths(Sheet sheet, DateAxis one, DateAxis other) =>
        sheet.Rows.All(row =>
            (one.Of(row), other.Of(row)) is not (DateOnly first, DateOnly last)
            || (first, last) == (Period.Month.StartOf(first), Period.Month.EndOf(first))
        );

    /// <summary>
    /// Which end of its week the axis is, if another column holds the other end. Rows that cover some other number of
    /// days, one after another, are refused.
    /// </summary>
    public static WeekDate? Check(Sheet sheet, DateAxis axis, int[] others, ReadOptions options)
    {
        IEnumerable<int> dated = others.Where(column =>
            sheet.ContentOf(column) == Content.Dates && axis.Numbered is null
        );
        foreach (int column in dated)
        {
            var other = new DateAxis([column], row => sheet.Grid[row, column].Date.In(axis.Form.Order), axis.Form);
            int shift = other.FixedDaysAfter(axis, sheet) ?? 0;
            int days = Math.Abs(shift) + 1;
            DateOnly[] dates = [.. sheet.Rows.Select(axis.Of).OfType<DateOnly>().Distinct().Order()];
            int step = dates
                .Zip(dates.Skip(1), (before, after) => after.DaysAfter(before))
                .CountBy(gap => gap)
                .DefaultIfEmpty()
                .MaxBy(pair => pair.Value)
                .Key;
            bool saysBounds = sheet
                .HeadersOf([column, axis.Columns[0]])
                .Any(header => Vocabulary.Beginning.In(header) || Vocabulary.Ending.In(header));
            bool isWorkingWeek = days < Period.DaysInWeek && step == Period.DaysInWeek;
            if (days == 1 || isWorkingWeek || (days != step && !saysBounds))
            {
                continue;
            }

            if (days == Period.DaysInWeek && step != 1)
            {
                return shift > 0 ? WeekDate.Start : WeekDate.End;
            }

            if (options.Counts is null && !Rhythms.AreMonthly(dates) && days != step + 1)
            {
                string span = $"{sheet.Names([axis.Columns[0], column])} show that each row covers {days} days";
                throw days == Period.DaysInWeek
                    ? Remedy.Offer(
                        $"{span}, with a row for each day. Give --counts weekly to use every seventh.",
                        "--counts",
                        "weekly"
                    )
                    : new InputException(
                        $"{span}, and rows are {step} days apart. Only days, weeks and months are read: "
                            + "give running totals, or split the rows."
                    );
            }
        }

        return null;
    }
}
