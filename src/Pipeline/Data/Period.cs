namespace FudanCcdc.Pipeline.Data;

internal enum PeriodKind
{
    Day,
    Week,
    Month,
}

/// <summary>
/// A day, a week that ends on a given weekday, or a calendar month. A period is always dated by its last day.
/// </summary>
internal readonly record struct Period(PeriodKind Kind, DayOfWeek LastWeekday)
{
    public const int DaysInWeek = 7;
    public const int MonthsInYear = 12;
    public const double DaysInYear = 365.25;

    public static Period Day => new(PeriodKind.Day, DayOfWeek.Saturday);

    /// <summary>Sunday to Saturday.</summary>
    public static Period Week => new(PeriodKind.Week, DayOfWeek.Saturday);

    public static Period Month => new(PeriodKind.Month, DayOfWeek.Saturday);

    public bool IsDay => Kind == PeriodKind.Day;

    public bool IsWeek => Kind == PeriodKind.Week;

    public bool IsMonth => Kind == PeriodKind.Month;

    public string Name =>
        Kind switch
        {
            PeriodKind.Day => "day",
            PeriodKind.Week => "week",
            _ => "month",
        };

    /// <summary><see cref="UsualDays"/> in weeks, for rates that are set by the week.</summary>
    public double UsualWeeks => (double)UsualDays / DaysInWeek;

    /// <summary>For spans and priors. Dates use each month's real length.</summary>
    public int UsualDays =>
        Kind switch
        {
            PeriodKind.Day => 1,
            PeriodKind.Week => DaysInWeek,
            _ => 30,
        };

    public double PerYear => IsMonth ? MonthsInYear : DaysInYear / UsualDays;

    /// <summary>The whole periods of a year: 365, 52 or 12.</summary>
    public int InYear => (int)PerYear;

    /// <summary>The period that a level and a trend are read from. Single days are too noisy.</summary>
    public Period AtLeastAWeek => IsDay ? Week : this;

    /// <summary>How many of it make <see cref="AtLeastAWeek"/>.</summary>
    public int InWeekOrMonth => IsDay ? DaysInWeek : 1;

    /// <summary>The last day of week 0, as a day number. Day 0 was a Monday.</summary>
    private int FirstWeekEnd => ((int)LastWeekday + DaysInWeek - (int)DayOfWeek.Monday) % DaysInWeek;

    public static Period WeekEndingOn(DateOnly day) => new(PeriodKind.Week, day.DayOfWeek);

    /// <summary>The last day of the period that holds a day, or of one so many periods later.</summary>
    public DateOnly EndOf(DateOnly day, int later = 0)
    {
        int number = NumberOf(day) + later;
        return Kind switch
        {
            PeriodKind.Day => DateOnly.FromDayNumber(number),
            PeriodKind.Week => DateOnly.FromDayNumber(FirstWeekEnd + (DaysInWeek * number)),
            _ => EndOfMonth(number / MonthsInYear, (number % MonthsInYear) + 1),
        };
    }

    public DateOnly StartOf(DateOnly day) => EndOf(day, -1).AddDays(1);

    /// <summary>The last day of the last period that is over by the end of a day.</summary>
    public DateOnly LastOverBy(DateOnly day) => EndOf(day.AddDays(1), -1);

    /// <summary>The last days of so many periods, from the one that holds a day.</summary>
    public DateOnly[] Ends(DateOnly first, int count)
    {
        Period period = this;
        return [.. Enumerable.Range(0, count).Select(later => period.EndOf(first, later))];
    }

    /// <summary>The length of the period that holds a day.</summary>
    public int DaysIn(DateOnly day) => EndOf(day).DaysAfter(EndOf(day, -1));

    /// <summary>How many periods the second day's comes after the first day's.</summary>
    public int Between(DateOnly first, DateOnly second) => NumberOf(second) - NumberOf(first);

    /// <summary>A day so many periods later, at the same point of its period.</summary>
    public DateOnly Shift(DateOnly day, int later) => IsMonth ? day.AddMonths(later) : day.AddDays(later * UsualDays);

    private static DateOnly EndOfMonth(int year, int month) => new(year, month, DateTime.DaysInMonth(year, month));

    private int NumberOf(DateOnly day) =>
        Kind switch
        {
            PeriodKind.Day => day.DayNumber,
            PeriodKind.Week => (day.DayNumber - FirstWeekEnd + DaysInWeek - 1) / DaysInWeek,
            _ => (day.Year * MonthsInYear) + day.Month - 1,
        };
}
