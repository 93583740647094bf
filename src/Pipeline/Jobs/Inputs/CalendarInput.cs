namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Reads a table of days off: date, name and optionally location.</summary>
internal static class CalendarInput
{
    /// <summary>The calendar of a file, or the default without one.</summary>
    /// <param name="path">The file.</param>
    /// <param name="tables">The counts that it serves.</param>
    /// <param name="firstOrigin">The first date that is forecast from; null for the day after the counts.</param>
    /// <param name="log">Is told of days that will have no effect.</param>
    public static HolidayCalendar For(string? path, IReadOnlyList<CaseTable> tables, DateOnly? firstOrigin, RunLog log)
    {
        if (path is null)
        {
            return HolidayCalendar.Usual;
        }

        DayOff[] days = OfLocations(Read(path), tables, path, log);
        DateOnly next = firstOrigin ?? tables.Max(table => table.NextReferenceDate);
        DateOnly first = tables
            .SelectMany(table => table.Feeds)
            .Where(feed => feed.Latest.Length > 0)
            .Min(feed => feed.Latest.Start);
        string[] learnt = [.. days.Where(day => day.Date >= first && day.Date < next).Select(day => day.Name)];
        DayOff[] coming = Array.FindAll(days, day => day.Date >= next && day.Date.DaysAfter(next) < Period.DaysInYear);
        string[] unlearnt = [.. coming.Select(day => day.Name).Except(learnt)];
        if (learnt.Length == 0)
        {
            log.Warn(
                $"{path}: none of its days lies within {tables[0].Source} before {next.Iso()}, "
                    + "so no effect can be learnt. Add past years."
            );
        }
        else if (!days.Any(day => day.Date >= next))
        {
            log.Warn($"{path}: it has no day from {next.Iso()} on, so none is expected. Add those to come.");
        }
        else if (unlearnt.Length > 0)
        {
            log.Warn(
                $"{path}: the counts have seen no day of {LocationNames.Some(unlearnt)} before {next.Iso()}, "
                    + "so no effect is expected. Give a holiday the same name in every year."
            );
        }

        return new HolidayCalendar(days);
    }

    /// <summary>What to tell a user whose calendar a model does not read.</summary>
    public static string Unread(string model) =>
        $"calendar: {model} reads none. pretrained does, and so does a new hybrid";

    public static DayOff[] Read(string path)
    {
        Sheet sheet = SheetFile.Open(path);
        return SheetFile.Blame(path, () => Interpret(sheet));
    }

    private static DayOff[] Interpret(Sheet sheet)
    {
        Grid grid = sheet.Grid;
        int dates = sheet.Find("date");
        int names = sheet.Find("name");
        int locations = sheet.Find("location");
        if (dates < 0 || names < 0)
        {
            throw new InputException("a calendar needs the columns 'date' and 'name', with one row for each day off.");
        }

        DayOff[] days =
        [
            .. sheet.Rows.Where(row => !grid[row, dates].IsEmpty || !grid[row, names].IsEmpty).Select(DayOf),
        ];
        return days.Length > 0 ? days : throw new InputException("it lists no day. Give one row for each day off.");

        DayOff DayOf(int row)
        {
            string written = grid[row, dates].Text;
            DateOnly date = Formats.ParseIso(written)
                ?? throw new InputException(
                    $"row {row + 1}: {LocationNames.Quote(written)} is not a date. Write it as 2025-01-29."
                );
            if (grid[row, names].IsEmpty)
            {
                throw new InputException($"row {row + 1} has no name. Give days that are alike the same one.");
            }

            string? location = locations < 0 || grid[row, locations].IsEmpty ? null : grid[row, locations].Text;
            return new DayOff(date, grid[row, names].Text.ToUpperInvariant(), location);
        }
    }

    /// <summary>With locations spelt as the counts spell them. Days of any other are dropped.</summary>
    private static DayOff[] OfLocations(DayOff[] days, IReadOnlyList<CaseTable> tables, string path, RunLog log)
    {
        CaseTable data = tables[0];
        ILookup<string, string> spellings = tables
            .SelectMany(table => table.AllFeeds)
            .Select(feed => feed.Location)
            .ToLookup(location => location, StringComparer.OrdinalIgnoreCase);
        string[] unknown =
        [
            .. days.Select(day => day.Location).OfType<string>().Distinct().Where(name => !spellings.Contains(name)),
        ];
        DayOff[] known =
        [
            .. days.Where(day => day.Location is null),
            .. from day in days
            where day.Location is not null
            from location in spellings[day.Location!]
            select day with
            {
                Location = location,
            },
        ];
        if (known.Length == 0)
        {
            throw new InputException(
                $"{path}: it has {LocationNames.Some(unknown)}, and no location of {data.Source}, such as "
                    + $"{LocationNames.Quote(data.Feeds[0].Location)}. Give them the same names, or leave the "
                    + "column out."
            );
        }

        if (unknown.Length > 0)
        {
            log.Warn($"{path}: {data.Source} lacks {LocationNames.Some(unknown)}, whose days are not used.");
        }

        return known;
    }
}
