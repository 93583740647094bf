namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Turns years and week numbers into the last day of each week.</summary>
internal static partial class WeekNumbers
{
    /// <summary>The week that only some years have. MMWR and ISO give it to different years.</summary>
    public const int LeapWeek = 53;

    /// <summary>Enough to tell, since every column may be tried.</summary>
    private const int CellsTried = 50;

    /// <summary>Share of cells that must be weeks. The rest may be footnotes and totals.</summary>
    private const double ShareOfWeeks = 0.6;

    /// <summary>A week belongs to the year of its middle day, which is so many days before its last.</summary>
    private const int DaysFromMiddleToEnd = 3;

    /// <summary>2021-W05 anywhere, and 2021-05 or 202105 under a header about weeks.</summary>
    public static bool AreInOneColumn(Sheet sheet, int column)
    {
        Cell[] cells = [.. sheet.Sample(column).Take(CellsTried)];
        if (cells.Length == 0)
        {
            return false;
        }

        bool saysWeek =
            Vocabulary.Week.In(sheet.Headers[column])
            || cells[0].Text.Contains('W', StringComparison.OrdinalIgnoreCase)
            || FromSunday().IsMatch(cells[0].Text);
        return saysWeek && AreWrittenIn(sheet, column);
    }

    /// <summary>Whether the cells could be years and weeks, whatever their header.</summary>
    public static bool AreWrittenIn(Sheet sheet, int column)
    {
        Cell[] cells = [.. sheet.Sample(column).Take(CellsTried)];
        return cells.Count(IsOne) > ShareOfWeeks * cells.Length;
    }

    public static bool IsOne(Cell cell) => YearAndWeek().IsMatch(cell.Text);

    public static DateAxis Axis(Sheet sheet, int[] columns, ReadOptions options, ReadingNotes notes)
    {
        (int Year, int Week)[] weeks = Array.ConvertAll(sheet.Rows, row => Parse(sheet, row, columns));
        int mended = MendCalendarYears(weeks);
        if (mended > 0)
        {
            notes.Add($"{mended.Of("week")} around New Year moved to the year that the rows around them imply");
        }

        var form = new DateForm(sheet.KeysOf(columns), DateSpelling.Week);
        if (columns.Length > 1)
        {
            form = new Seasons(sheet, columns[0], Period.Week).ToCalendarYears(weeks, form, options, notes);
        }

        WeekSystem system = options.Weeks ?? SystemOf(sheet, columns, weeks);
        notes.Add($"{system.ToString().ToUpperInvariant()} weeks, dated by their last day");
        var ends = new DateOnly?[sheet.Grid.Rows];
        foreach ((int row, (int, int) week) in sheet.Rows.Zip(weeks))
        {
            ends[row] = End(week, system);
        }

        if (SystemsThatFit(weeks).Length == 0)
        {
            DropForeignLeapWeeks(sheet, weeks, system, options, notes);
        }

        return new DateAxis(columns, row => ends[row], form with { Weeks = system }, Numbered: PeriodKind.Week);
    }

    private static (int Year, int Week) Parse(Sheet sheet, int row, int[] columns)
    {
        if (columns is not [int year, int week])
        {
            return Parse(sheet.Text(row, columns[0]));
        }

        // A week may be written as 5, 5.0 or W05.
        Cell number = sheet.Grid[row, week];
        string text = number.IsNumber ? number.Number.DotDecimal.Exact() : number.Text;
        return Parse($"{Seasons.FirstYear(sheet.Grid[row, year])}-{text}");
    }

    /// <summary>Week 0, which has no date, for a text that is not a week.</summary>
    private static (int Year, int Week) Parse(string text)
    {
        Match match = YearAndWeek().Match(text);
        if (!match.Success)
        {
            return (0, 0);
        }

        int year = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        int week = int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);
        return (year, week);
    }

    /// <summary>
    /// MMWR or ISO is told from which years have a week 53, and failing that from the header or ISO's own spelling.
    /// </summary>
    private static WeekSystem SystemOf(Sheet sheet, int[] columns, (int Year, int Week)[] weeks)
    {
        if (SystemsThatFit(weeks) is [WeekSystem proven])
        {
            return proven;
        }

        if (columns is [int whole] && sheet.Sample(whole).Any(cell => FromSunday().IsMatch(cell.Text)))
        {
            return WeekSystem.Mmwr;
        }

        string headers = string.Join(' ', sheet.HeadersOf(columns));
        if (Vocabulary.Mmwr.In(headers))
        {
            return WeekSystem.Mmwr;
        }

        bool speltAsIso =
            columns is [int only] && sheet.Sample(only).Any(cell => cell.Text.Contains("-W", StringComparison.Ordinal));
        if (Vocabulary.Iso.In(headers) || speltAsIso)
        {
            return WeekSystem.Iso;
        }

        throw Remedy.Offer(
            $"the weeks in {sheet.Names(columns)} could be MMWR weeks (Sunday to Saturday) "
                + "or ISO weeks (Monday to Sunday). Give --weeks mmwr or --weeks iso.",
            "--weeks",
            "iso",
            "mmwr"
        );
    }

    private static WeekSystem[] SystemsThatFit((int Year, int Week)[] weeks) =>
        Array.FindAll(Enum.GetValues<WeekSystem>(), system =>
            weeks.Where(week => week.Week == LeapWeek).All(week => End(week, system) is not null)
        );

    /// <summary>A national calendar may give its week 53 to years in which neither system has one.</summary>
    private static void DropForeignLeapWeeks(
        Sheet sheet,
        (int Year, int Week)[] weeks,
        WeekSystem system,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        Dictionary<int, int> yearOfRow = sheet
            .Rows.Zip(weeks)
            .Where(row => row.Second is { Week: LeapWeek, Year: > 0 } && End(row.Second, system) is null)
            .ToDictionary(row => row.First, row => row.Second.Year);
        sheet.Keep(row => !yearOfRow.ContainsKey(row));
        int[] wanted = [.. yearOfRow.Values.Distinct().Where(year => !(year < options.From?.Year)).Order()];
        if (wanted.Length > 0)
        {
            notes.Warn(
                $"its calendar is neither MMWR nor ISO. Week 53 of {string.Join(", ", wanted)} has no date "
                    + "and is left out, "
                    + "and dates near it may be a week off. Give --from after it, or a column of dates"
            );
        }
    }

    /// <summary>In both systems, week 1 is the week that holds 4 January.</summary>
    public static DateOnly? End((int Year, int Week) week, WeekSystem system)
    {
        if (week.Week is < 1 or > LeapWeek || DateReadings.Make(week.Year, month: 1, day: 4) is not DateOnly fourth)
        {
            return null;
        }

        DayOfWeek lastDay = system == WeekSystem.Iso ? DayOfWeek.Sunday : DayOfWeek.Saturday;
        DateOnly end = new Period(PeriodKind.Week, lastDay).EndOf(fourth, week.Week - 1);
        return end.AddDays(-DaysFromMiddleToEnd).Year == week.Year ? end : null;
    }

    /// <summary>
    /// Some files pair a week with the calendar year of its first day, so that "2005, week 53" comes just before "2005,
    /// week 1". Returns how many weeks were moved to another year.
    /// </summary>
    private static int MendCalendarYears((int Year, int Week)[] weeks)
    {
        int mended = 0;
        for (int i = 1; i + 2 < weeks.Length; i++)
        {
            int year = weeks[i].Year;
            bool endsAYear = weeks[i - 1].Week >= 51 && weeks[i].Week >= 52;
            if (!endsAYear || weeks[i + 1] != (year, 1))
            {
                continue;
            }

            bool lastWeekHasNewYear = weeks[i - 1].Year == year - 1;
            bool firstWeekHasOldYear = weeks[i + 2].Year == year + 1 && weeks[i + 2].Week is 1 or 2;
            if (lastWeekHasNewYear)
            {
                weeks[i].Year--;
                mended++;
            }
            else if (firstWeekHasOldYear)
            {
                weeks[i + 1].Year++;
                mended++;
            }
        }

        return mended;
    }

    [GeneratedRegex(@"^((?:18|19|20|21)[0-9]{2})[-_/ ]?(?:[Ww]|KW|SunW|S(?=[0-9]{2}))?([0-9]{1,2})$")]
    private static partial Regex YearAndWeek();

    /// <summary>As DHIS2 and CHAP write weeks that start on Sunday: 2025SunW9 and 2025-S09.</summary>
    [GeneratedRegex("SunW|S[0-9]{2}$")]
    private static partial Regex FromSunday();
}
