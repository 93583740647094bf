namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The date of each row of a sheet.</summary>
/// <param name="Columns">The columns that it came from.</param>
/// <param name="Of">A row's date; null if it has none.</param>
/// <param name="Form">All that is needed to read them again.</param>
/// <param name="Numbered">The dates are the last days of numbered weeks, or of months.</param>
internal sealed record DateAxis(int[] Columns, Func<int, DateOnly?> Of, DateForm Form, PeriodKind? Numbered = null)
{
    /// <summary>
    /// A column with this many times fewer dates than another dates editions of the table, not its rows.
    /// </summary>
    private const int DatesPerStamp = 5;

    /// <summary>Share of rows in which a week's first and last days must be as far apart as usual.</summary>
    private const double ShareOfUsualShifts = 0.9;

    /// <summary>The columns that the user names; otherwise written dates; otherwise dates made of numbers.</summary>
    public static DateAxis Find(Sheet sheet, int[] publication, ReadOptions options, ReadingNotes notes)
    {
        if (options.DateColumn is string given)
        {
            return Named(sheet, given, options, notes);
        }

        DateAxis[] written =
        [
            .. sheet
                .Columns.Where(column => !publication.Contains(column) && sheet.ContentOf(column) == Content.Dates)
                .Select(column => OfColumn(sheet, column, options, notes)),
        ];
        return written.Length switch
        {
            0 => OfNumbers(sheet, options, notes),
            1 => written[0],
            _ => Choose(sheet, written),
        };
    }

    /// <summary>The dates that a reading describes.</summary>
    public static DateAxis From(Sheet sheet, DateForm form)
    {
        int[] columns = sheet.ColumnsOf(form.Columns);
        var options = new ReadOptions
        {
            DateOrder = form.Order,
            Weeks = form.Weeks,
            SeasonStart = form.SeasonStart,
            SeasonEnd = form.SeasonEnd,
        };
        return (form.Spelling, columns.Length) switch
        {
            (DateSpelling.Date, 1) => Written(sheet, columns[0], options, notes: []),
            (DateSpelling.Serial, 1) => Serial(sheet, columns[0]),
            (DateSpelling.YearMonthDay, 3) => OfYearMonthDay(sheet, columns),
            (DateSpelling.Week, 1 or 2) => WeekNumbers.Axis(sheet, columns, options, notes: []),
            (DateSpelling.Month, 1 or 2) => MonthNumbers.Axis(sheet, columns, options, notes: []),
            _ => throw new InputException("the reading gives its dates the wrong number of columns. Correct it."),
        };
    }

    public static DateAxis OfColumn(Sheet sheet, int column, ReadOptions options, ReadingNotes notes)
    {
        if (WeekNumbers.AreInOneColumn(sheet, column))
        {
            return WeekNumbers.Axis(sheet, [column], options, notes);
        }

        if (sheet.ContentOf(column) != Content.Dates && MonthNumbers.AreInOneColumn(sheet, column))
        {
            return MonthNumbers.Axis(sheet, [column], options, notes);
        }

        if (sheet.ContentOf(column) == Content.Numbers)
        {
            notes.Add("dates are Excel serial numbers or Unix times");
            if (SerialDates.AreEasternMidnights(sheet.Sample(column)))
            {
                notes.Warn(
                    $"every time in '{sheet.Headers[column]}' is at one late hour of UTC, and is dated by UTC. "
                        + "If those are local midnights, each date is a day early: write them as dates"
                );
            }

            return Serial(sheet, column);
        }

        return Written(sheet, column, options, notes);
    }

    private static DateAxis Serial(Sheet sheet, int column) =>
        new(
            [column],
            row => SerialDates.Of(sheet.Grid[row, column], sheet.Grid.DaysAddedToSerials),
            new DateForm([sheet.Keys[column]], DateSpelling.Serial)
        );

    /// <summary>A week or a month that is written from its first day to its last is dated by the last.</summary>
    private static DateAxis Written(Sheet sheet, int column, ReadOptions options, ReadingNotes notes)
    {
        DateOrder? order = DateOrders.Of(sheet.Cells(column), options, notes);
        PeriodKind? spanned = sheet
            .Sample(column)
            .Select(cell => cell.Date.Spans)
            .FirstOrDefault(kind => kind is not null);
        var form = new DateForm([sheet.Keys[column]], DateSpelling.Date) { Order = order };
        return new DateAxis([column], row => sheet.Grid[row, column].Date.In(order), form, spanned);
    }

    /// <summary>One header, or YEAR+WEEK, or YEAR+MONTH, or YEAR+MONTH+DAY.</summary>
    private static DateAxis Named(Sheet sheet, string given, ReadOptions options, ReadingNotes notes)
    {
        bool isOneHeader = sheet.Headers.Concat(sheet.Keys).Contains(given, StringComparer.OrdinalIgnoreCase);
        string[] names = isOneHeader ? [given] : given.Split('+', ',');
        int[] columns = Array.ConvertAll(names, name => sheet.Column(name, "--date-column"));
        return columns.Length switch
        {
            1 => OfColumn(sheet, columns[0], options, notes),
            2 when MonthNumbers.AreMonthsOfYear(sheet, columns[1]) => MonthNumbers.Axis(sheet, columns, options, notes),
            2 => WeekNumbers.Axis(sheet, columns, options, notes),
            _ => OfYearMonthDay(sheet, columns),
        };
    }

    private static DateAxis OfNumbers(Sheet sheet, ReadOptions options, ReadingNotes notes)
    {
        int[] serials = [.. sheet.Columns.Where(column => SerialDates.AreIn(sheet, column))];
        if (serials.Length > 0)
        {
            int best = serials.FirstOrDefault(column => Vocabulary.Date.In(sheet.Headers[column]), serials[0]);
            return OfColumn(sheet, best, options, notes);
        }

        int? years = PieceOfDate(sheet, Vocabulary.Year, DateReadings.FirstYear, DateReadings.LastYear)
            ?? Seasons.Find(sheet);
        if (years is int year)
        {
            if (
                PieceOfDate(sheet, Vocabulary.Month, lowest: 1, highest: 12) is int month
                && PieceOfDate(sheet, Vocabulary.Day, lowest: 1, highest: 31) is int day
            )
            {
                return OfYearMonthDay(sheet, [year, month, day]);
            }

            if (PieceOfDate(sheet, Vocabulary.Week, lowest: 1, highest: WeekNumbers.LeapWeek) is int week)
            {
                return WeekNumbers.Axis(sheet, [year, week], options, notes);
            }
        }

        if (sheet.FirstColumn(column => WeekNumbers.AreInOneColumn(sheet, column)) is int yearAndWeek)
        {
            return WeekNumbers.Axis(sheet, [yearAndWeek], options, notes);
        }

        return MonthNumbers.Find(sheet, years, options, notes)
            ?? throw new InputException(
                $"no column holds dates; the columns are {sheet.Names(sheet.Columns)}. "
                    + "Name one with --date-column NAME, YEAR+WEEK or YEAR+MONTH, and write dates as 2021-07-16. "
                    + "Months or weeks across need one header row, such as year,Jan,Feb or year,W1,W2."
            );
    }

    /// <summary>The first column of numbers with such a header and none outside the range.</summary>
    public static int? PieceOfDate(Sheet sheet, Vocabulary words, int lowest, int highest) =>
        sheet.FirstColumn(column =>
            words.In(sheet.Headers[column])
            && sheet.ContentOf(column) == Content.Numbers
            && !sheet
                .Sample(column)
                .Select(cell => DateReadings.CommonYear(cell.Number.DotDecimal))
                .Any(number => number < lowest || number > highest)
        );

    private static DateAxis OfYearMonthDay(Sheet sheet, int[] columns)
    {
        return new DateAxis(
            columns,
            row => DateReadings.Make(Piece(row, 0), Piece(row, 1), Piece(row, 2)),
            new DateForm(sheet.KeysOf(columns), DateSpelling.YearMonthDay)
        );

        int Piece(int row, int piece) =>
            (int)DateReadings.CommonYear(sheet.Grid[row, columns[piece]].Number.DotDecimal);
    }

    /// <summary>
    /// A column with few dates is a stamp. Columns that are equal, or are a week's first and last days, are one axis,
    /// and the later is used. Two real axes are the user's choice.
    /// </summary>
    private static DateAxis Choose(Sheet sheet, DateAxis[] axes)
    {
        int[] dates = Array.ConvertAll(axes, axis => axis.CountDates(sheet));
        DateAxis[] varying = [.. axes.Where((_, i) => dates[i] > 1 && dates[i] * DatesPerStamp > dates.Max())];
        DateAxis[] real = varying.Length > 0 ? varying : [axes[0]];
        int?[] shifts = Array.ConvertAll(real, axis => axis.FixedDaysAfter(real[0], sheet));
        if (real is [DateAxis one, DateAxis other] && RowSpans.BoundMonths(sheet, one, other))
        {
            return one;
        }

        if (!shifts.All(shift => shift is int days && Math.Abs(days) is 0 or Repairs.OtherDaysOfWeek))
        {
            DateAxis finest = real.MaxBy(axis => axis.CountDates(sheet))!;
            throw Remedy.Offer(
                $"{sheet.Names(real.Select(axis => axis.Columns[0]))} all hold dates. "
                    + $"Choose one with --date-column '{sheet.Keys[finest.Columns[0]]}'.",
                "--date-column",
                sheet.Keys[finest.Columns[0]]
            );
        }

        return real[Array.IndexOf(shifts, shifts.Max())];
    }

    private int CountDates(Sheet sheet) => sheet.Rows.Select(Of).OfType<DateOnly>().Distinct().Count();

    /// <summary>
    /// The days by which this axis follows another; null unless that is the same in nearly every row.
    /// </summary>
    public int? FixedDaysAfter(DateAxis other, Sheet sheet)
    {
        IEnumerable<int> shifts = sheet.Rows.Select(row => Of(row)?.DayNumber - other.Of(row)?.DayNumber).OfType<int>();
        KeyValuePair<int, int>[] tally = [.. shifts.CountBy(shift => shift).OrderByDescending(pair => pair.Value)];
        bool isFixed = tally.Length > 0 && tally[0].Value >= ShareOfUsualShifts * tally.Sum(pair => pair.Value);
        return isFixed ? tally[0].Key : null;
    }
}
