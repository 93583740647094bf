namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Which date each horizon of a round stands for. A hub lists both, but does not tie them together.</summary>
/// <param name="Zero">The hub's date for horizon 0: the last day of a week, and any one day of a month.</param>
/// <param name="StepDays">The days from one horizon to the next; for months, their usual number.</param>
internal sealed record HorizonDates(DateOnly Zero, int StepDays)
{
    public Period Period =>
        StepDays switch
        {
            1 => Period.Day,
            Period.DaysInWeek => Period.WeekEndingOn(Zero),
            _ => Period.Month,
        };

    /// <summary>The date that the hub writes for a horizon.</summary>
    public DateOnly DateOf(int horizon)
    {
        // A month has at most a thirtieth more days than usual.
        long furthest = (long)horizon * (Period.IsMonth ? StepDays + 1 : StepDays);
        if (Shift(Zero, furthest) is not DateOnly shifted)
        {
            throw new InputException($"horizon {horizon} is beyond the calendar. Check the hub's configuration.");
        }

        return !Period.IsMonth ? shifted
            : Period.EndOf(Zero) == Zero ? Period.EndOf(Zero, horizon)
            : Zero.AddMonths(horizon);
    }

    /// <summary>The last day of a horizon's period.</summary>
    public DateOnly EndOf(int horizon) => Period.EndOf(DateOf(horizon));

    /// <summary>
    /// The rule that a task's listed dates suggest. If the round's date ends a period, that period is horizon 0.
    /// If it falls inside one, the last period completed before it is horizon 1. Of months, the round's own is horizon
    /// 0.
    /// </summary>
    /// <returns>Null unless the task lists horizons and dates, and steps by one period.</returns>
    public static HorizonDates? FromListedDates(ModelTask task, DateOnly round)
    {
        bool hasHorizons = task.Values(ModelTask.HorizonColumn).Applies;
        if (!hasHorizons || StepOf(task) is not int step || task.DateColumn is not string column)
        {
            return null;
        }

        DateOnly[] ends = [.. task.Values(column).All.Select(Formats.ParseIso).OfType<DateOnly>()];
        if (ends.Length == 0)
        {
            return null;
        }

        if (step == Period.Month.UsualDays)
        {
            DateOnly nearest = ends.MinBy(end => Math.Abs(end.DaysAfter(round)));
            return new HorizonDates(new HorizonDates(nearest, step).DateOf(Period.Month.Between(nearest, round)), step);
        }

        // The commonest, so that a mistyped date in the list does not move every week.
        int daysIntoPeriod = ends.CountBy(end => (((round.DayNumber - end.DayNumber) % step) + step) % step)
            .MaxBy(count => count.Value)
            .Key;
        int daysBack = daysIntoPeriod == 0 ? 0 : daysIntoPeriod + step;
        return Shift(round, -daysBack) is DateOnly zero ? new HorizonDates(zero, step) : null;
    }

    /// <summary>The days in one step, if the task's step-ahead targets all count in the same period.</summary>
    private static int? StepOf(ModelTask task)
    {
        string?[] units =
        [
            .. task.Targets.Where(target => target.IsStepAhead).Select(target => target.TimeUnit).Distinct(),
        ];
        return units is [var unit] ? DaysIn(unit) : null;
    }

    public static int? DaysIn(string? timeUnit) =>
        timeUnit switch
        {
            "day" => 1,
            "week" => Period.DaysInWeek,
            "month" => Period.Month.UsualDays,
            _ => null,
        };

    /// <summary>Null beyond either end of the calendar.</summary>
    public static DateOnly? Shift(DateOnly day, long days)
    {
        long number = day.DayNumber + days;
        return number >= 0 && number <= DateOnly.MaxValue.DayNumber ? DateOnly.FromDayNumber((int)number) : null;
    }
}
