namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Dates written as numbers: Excel's serial days, and Unix times in seconds or milliseconds.</summary>
internal static class SerialDates
{
    // The three ranges lie far apart, so a number's size tells its unit.
    // Excel's days, from 1954 to 2119.
    private const double FirstExcelDay = 20_000;
    private const double EndOfExcelDays = 80_000;

    // Unix times, from 1985 to 2128.
    private const double FirstUnixSecond = 5e8;
    private const double EndOfUnixSeconds = 5e9;
    private const double FirstUnixMillisecond = 1000 * FirstUnixSecond;
    private const double EndOfUnixMilliseconds = 1000 * EndOfUnixSeconds;

    /// <summary>Fewer numbers can be a day or a week apart by chance.</summary>
    private const int FewestDatesOfARhythm = 6;

    /// <summary>Share of dates that must follow another by a day or a week. The rest come after gaps.</summary>
    private const double ShareInRhythm = 0.8;

    public static DateOnly? Of(Cell cell, int daysAddedToSerials = 0)
    {
        double number = double.IsNaN(cell.Number.DotDecimal) ? cell.Number.CommaDecimal : cell.Number.DotDecimal;
        DateTime? time = number switch
        {
            >= FirstExcelDay and < EndOfExcelDays => DateTime.FromOADate(Math.Floor(number) + daysAddedToSerials),
            >= FirstUnixSecond and < EndOfUnixSeconds => DateTime.UnixEpoch.AddSeconds(number),
            >= FirstUnixMillisecond and < EndOfUnixMilliseconds => DateTime.UnixEpoch.AddMilliseconds(number),
            _ => null,
        };
        return time is null ? null : DateOnly.FromDateTime(time.Value);
    }

    /// <summary>Numbers in the range of dates, under a date's header or mostly a day or a week apart.</summary>
    public static bool AreIn(Sheet sheet, int column)
    {
        IEnumerable<Cell> cells = sheet.Sample(column);
        if (sheet.ContentOf(column) != Content.Numbers || cells.Any(cell => cell.IsNumber && Of(cell) is null))
        {
            return false;
        }

        if (Vocabulary.Date.In(sheet.Headers[column]))
        {
            return true;
        }

        DateOnly[] dates = [.. cells.Select(cell => Of(cell)).OfType<DateOnly>().Distinct().Order()];
        int inRhythm = dates.Zip(dates.Skip(1)).Count(pair => pair.Second.DaysAfter(pair.First) is 1 or 7);
        return dates.Length >= FewestDatesOfARhythm && inRhythm > ShareInRhythm * dates.Length;
    }

    /// <summary>Whether Unix times, in seconds or milliseconds, all have one time of day that is midnight somewhere east of UTC.</summary>
    public static bool AreEasternMidnights(IEnumerable<Cell> cells)
    {
        const double FirstInMilliseconds = 1e11;
        const double EarliestHour = 12.5;
        IEnumerable<double> hours = cells
            .Select(cell => cell.Number.DotDecimal)
            .Select(time =>
                (time >= FirstInMilliseconds ? time / TimeSpan.MillisecondsPerSecond : time)
                % TimeSpan.SecondsPerDay
                / TimeSpan.SecondsPerHour
            );
        return cells.Skip(1).Any() && hours.Distinct().ToArray() is [> EarliestHour];
    }
}
