namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The columns that date a line list's cases.</summary>
/// <param name="Event">The date on which a case is counted.</param>
/// <param name="Report">The date on which it became known, if the list has that too.</param>
internal sealed record LineListDates(int Event, int? Report)
{
    /// <summary>A report follows its event on at least this share of rows. The rest are slips.</summary>
    private const double ShareInOrder = 0.9;

    /// <summary>A column with under this share of the fullest one's dates would lose most cases.</summary>
    private const double LeastShareFilled = 0.5;

    /// <summary>What may happen to a person long before or after being a case.</summary>
    private static readonly Vocabulary OtherEvents = new(
        "birth* dob born geburt* nacimiento naissance death* died deceas* outcome discharg* recover* "
            + "vacc* updat* arriv* travel*"
    );

    /// <summary>The likeliest first.</summary>
    private static readonly Vocabulary[] Events =
    [
        new("onset symptom* sintoma* síntoma* erkrank* refdatum episode 发病 発症"),
        new("specimen sampl* collect* swab* test*"),
    ];

    private static readonly Vocabulary[] Reports =
    [
        new("report* notif* publi* announc* melde* entry entered received 报告 公表"),
        new("confirm* diagnos* result* 确诊 確定"),
    ];

    /// <summary>Whether <see cref="Event"/> holds the numbers of weeks.</summary>
    public bool AreWeekNumbers { get; init; }

    /// <summary>The column of those weeks' years, if they have their own.</summary>
    public int? Year { get; init; }

    /// <summary>A column that is still empty in the first rows is known by its header.</summary>
    public static int[] ColumnsOf(Sheet sheet)
    {
        int[] filled =
        [
            .. sheet.Columns.Where(column => sheet.ContentOf(column) == Content.Dates || HoldsSerials(sheet, column)),
        ];
        IEnumerable<int> empty = sheet.Columns.Where(column =>
            sheet.ContentOf(column) == Content.Empty && Vocabulary.Date.In(sheet.Headers[column])
        );
        return filled.Length == 0 ? WeekColumns(sheet) : [.. filled, .. empty];
    }

    public static LineListDates Choose(Sheet sheet, int[] columns, ReadOptions options)
    {
        int[] weeks = options.DateColumn?.Split('+') is [_, _] pair ? sheet.ColumnsOf(pair) : WeekColumns(sheet);
        if (
            options.DateColumn is string name
            && sheet.Find(name) is >= 0 and int named
            && WeekNumbers.AreInOneColumn(sheet, named)
        )
        {
            weeks = [named];
        }

        bool areWeeksWanted = options.DateColumn is null
            ? columns.SequenceEqual(weeks)
            : LocationNames.Same(options.DateColumn, string.Join('+', sheet.KeysOf(weeks)));
        if (weeks.Length > 0 && areWeeksWanted)
        {
            return new LineListDates(weeks[^1], Report: null)
            {
                Year = weeks.Length > 1 ? weeks[0] : null,
                AreWeekNumbers = true,
            };
        }

        int[] usable = Array.FindAll(columns, column =>
            !OtherEvents.In(sheet.Headers[column]) && sheet.ContentOf(column) != Content.Empty
        );

        // One date on every row is that of the extract.
        int[] varying = Array.FindAll(usable, column =>
            sheet.Cells(column).Where(cell => !cell.IsMissing).Distinct().Skip(1).Any()
        );
        usable = varying.Length > 0 ? varying : usable;
        int fullest = usable.Select(column => sheet.Sample(column).Count()).DefaultIfEmpty().Max();
        usable = Array.FindAll(usable, column => sheet.Sample(column).Count() >= LeastShareFilled * fullest);
        int? report = FirstCalled(Reports, sheet, usable);
        int[] earlier = Array.FindAll(usable, column => column != report);
        int? happened = options.DateColumn is string given
            ? sheet.Column(given, "--date-column")
            : FirstCalled(Events, sheet, earlier);
        if (happened is null && earlier is [int only])
        {
            happened = only;
        }

        if (happened is int first)
        {
            bool isReportedLater = report is int later && later != first && Follows(sheet, later, first);
            return new LineListDates(first, isReportedLater ? report : null);
        }

        if (report is int reported)
        {
            return new LineListDates(reported, Report: null);
        }

        if (columns is [int lone])
        {
            return new LineListDates(lone, Report: null);
        }

        if (columns.Length == 0)
        {
            throw new InputException(
                "no column dates the cases. Name one with --date-column, and write dates as 2021-07-16."
            );
        }

        string likeliest = sheet.Keys[usable.FirstOrDefault(columns[0])];
        throw Remedy.Offer(
            $"it has a row for each case, and {sheet.Names(columns)} all hold dates. "
                + $"Choose one, as in --date-column '{likeliest}'.",
            "--date-column",
            likeliest
        );
    }

    /// <summary>A column of years and weeks, or one of each; none if the list has neither.</summary>
    private static int[] WeekColumns(Sheet sheet)
    {
        int[] whole = [.. sheet.Columns.Where(column => WeekNumbers.AreInOneColumn(sheet, column))];
        if (whole.Length > 0)
        {
            return [FirstCalled(Events, sheet, whole) ?? whole[0]];
        }

        int? year = DateAxis.PieceOfDate(sheet, Vocabulary.Year, DateReadings.FirstYear, DateReadings.LastYear)
            ?? Seasons.Find(sheet);
        int? week = DateAxis.PieceOfDate(sheet, Vocabulary.Week, lowest: 1, WeekNumbers.LeapWeek);
        return year is null || week is null ? [] : [year.Value, week.Value];
    }

    /// <summary>Postcodes lie in the range of serial dates too, so the header must speak of a date.</summary>
    private static bool HoldsSerials(Sheet sheet, int column)
    {
        string header = sheet.Headers[column];
        bool saysDate = Vocabulary.Date.In(header) || Events[0].In(header);
        return saysDate
            && sheet.ContentOf(column) == Content.Numbers
            && sheet.Sample(column).All(cell => SerialDates.Of(cell) is not null);
    }

    private static int? FirstCalled(Vocabulary[] likeliestFirst, Sheet sheet, int[] columns) =>
        likeliestFirst
            .SelectMany(words => columns.Where(column => words.In(sheet.Headers[column])))
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>In either order of day and month, since the first rows may not settle that.</summary>
    private static bool Follows(Sheet sheet, int later, int earlier)
    {
        Func<Cell, DateOnly?>[] readings =
        [
            cell => cell.Date.DayFirst ?? SerialDates.Of(cell),
            cell => cell.Date.MonthFirst ?? SerialDates.Of(cell),
        ];
        return readings.Any(read =>
        {
            int[] delays =
            [
                .. sheet
                    .Rows.Select(row =>
                        read(sheet.Grid[row, later])?.DayNumber - read(sheet.Grid[row, earlier])?.DayNumber
                    )
                    .OfType<int>(),
            ];
            return delays.Length > 0 && delays.Count(days => days >= 0) >= ShareInOrder * delays.Length;
        });
    }
}
