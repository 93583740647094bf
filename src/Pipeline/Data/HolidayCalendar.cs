using System.Text;
using FudanCcdc.Learning.Storage;

namespace FudanCcdc.Pipeline.Data;

/// <summary>One day off.</summary>
/// <param name="Date">The day.</param>
/// <param name="Name">Days of one name are taken to have the same effect.</param>
/// <param name="Location">Null if it holds everywhere.</param>
internal readonly record struct DayOff(DateOnly Date, string Name, string? Location = null);

/// <summary>The days off, past and future. They are known ahead, so no reference date cuts them.</summary>
internal sealed class HolidayCalendar
{
    private const int FirstYear = 1850;
    private const int LastYear = 2200;

    /// <summary>Christmas lasts from its eve to 2 January.</summary>
    private const int ChristmasEve = 24;
    private const int DaysOfChristmas = 10;

    /// <summary>Days of one name that are this far apart belong to different occasions.</summary>
    private const int LongestHoliday = 21;

    private readonly ILookup<string?, DayOff> byLocation;

    public HolidayCalendar(IEnumerable<DayOff> days)
    {
        DayOff[] distinct = [.. days.Distinct()];
        Names = [.. distinct.Select(day => day.Name).Distinct()];
        byLocation = distinct.ToLookup(day => day.Location);
    }

    /// <summary>The default: only Christmas.</summary>
    public static HolidayCalendar Usual { get; } = new(Christmases(FirstYear, LastYear));

    public IReadOnlyList<string> Names { get; }

    /// <summary>A hash of its days, for a run's record; null for the default.</summary>
    public string? Sha256
    {
        get
        {
            IEnumerable<string> rows = byLocation
                .SelectMany(days => days)
                .Select(day => $"{day.Date.Iso()},{day.Name},{day.Location}\n");
            return this == Usual ? null : Hashes.Hex(Encoding.UTF8.GetBytes(string.Concat(rows)));
        }
    }

    /// <summary>Whether <see cref="Usual"/> holds a day.</summary>
    public static bool IsChristmas(DateOnly day)
    {
        DateOnly eve = EveOf(day.Month == 1 ? Math.Max(1, day.Year - 1) : day.Year);
        return day.DaysAfter(eve) is >= 0 and < DaysOfChristmas;
    }

    public bool HasOwnDays(string location) => byLocation.Contains(location);

    /// <summary>A location's days off between two dates, or with null those that hold everywhere.</summary>
    public IEnumerable<DayOff> Between(DateOnly first, DateOnly last, string? location = null) =>
        (this == Usual ? Christmases(first.Year - 1, last.Year) : byLocation[null])
            .Concat(location is null ? [] : byLocation[location])
            .Where(day => day.Date >= first && day.Date <= last)
            .DistinctBy(day => (day.Date, day.Name));

    /// <summary>
    /// Whether a series' period has a day off that the user has listed, and that has come in its past too.
    /// </summary>
    public bool Explains(CaseSeries series, int index)
    {
        if (this == Usual)
        {
            return false;
        }

        DateOnly end = series.DateAt(index);
        DateOnly start = series.Period.StartOf(end);
        IEnumerable<DayOff> earlier = Between(series.Start, start.AddDays(-LongestHoliday), series.Location);
        return Between(start, end, series.Location).Any(day => earlier.Any(other => other.Name == day.Name));
    }

    /// <summary>For a sum of locations, which is off whenever one of them is.</summary>
    public HolidayCalendar OfSum(IEnumerable<string> parts)
    {
        DayOff[] own = [.. parts.SelectMany(part => byLocation[part]).Select(day => day with { Location = null })];
        return own.Length == 0 ? this : new HolidayCalendar(byLocation[null].Concat(own));
    }

    private static IEnumerable<DayOff> Christmases(int firstYear, int lastYear) =>
        from year in Enumerable.Range(FirstYear, LastYear - FirstYear)
        where year >= firstYear && year <= lastYear
        from later in Enumerable.Range(0, DaysOfChristmas)
        select new DayOff(EveOf(year).AddDays(later), "Christmas");

    private static DateOnly EveOf(int year) => new(year, Period.MonthsInYear, ChristmasEve);
}
