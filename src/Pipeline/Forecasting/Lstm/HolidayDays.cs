using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Puts each week's holiday effect on its days off. A week with none, such as the one after a holiday, has it on every
/// day.
/// </summary>
internal sealed class HolidayDays
{
    private const int Week = Period.DaysInWeek;

    /// <summary>A day off keeps at least this share, so that it stays positive. The rest of a deeper dip falls on the whole week.</summary>
    private const double LeastFactor = 0.05;

    private readonly double[] effects;
    private readonly HashSet<int> daysOff;

    /// <param name="history">A daily series.</param>
    /// <param name="place">Its readings, whose last step ends on its last day.</param>
    public HolidayDays(History history, PlaceReadings place)
    {
        int lastStep = place.Steps.Logs.Length - 1;
        int weeks = Period.Week.InYear;
        effects = [.. Enumerable.Range(lastStep, weeks + 1).Select(step => (double)place.Holidays[step].Effect)];
        IEnumerable<DayOff> listed = place.Table.Grid.Calendar.Between(
            history.LastDay.AddDays(1),
            history.LastDay.AddDays(weeks * Week),
            history.Location
        );
        daysOff = [.. listed.Select(day => day.Date.DaysAfter(history.LastDay) - 1)];
    }

    /// <summary>The effect on the log count so many weeks ahead, where week 0 ends on the series' last day.</summary>
    public double EffectOn(int week) => effects[week];

    /// <summary>What each day of a future week is multiplied by, so that the week has its effect.</summary>
    /// <param name="week">From 1.</param>
    /// <param name="shares">Each weekday's usual share of a week.</param>
    public double[] FactorsOf(int week, double[] shares)
    {
        if (effects[week] == 0)
        {
            return [.. Enumerable.Repeat(1.0, Week)];
        }

        bool[] isOff = [.. Enumerable.Range((week - 1) * Week, Week).Select(daysOff.Contains)];
        double ofWeek = Math.Exp(effects[week]);
        double shareOff = shares.Where((_, day) => isOff[day]).Sum();
        double ofDayOff = shareOff == 0 ? 1 : Math.Max(LeastFactor, 1 + ((ofWeek - 1) / shareOff));
        double ofEveryDay = ofWeek / (1 + (shareOff * (ofDayOff - 1)));
        return Array.ConvertAll(isOff, off => off ? ofEveryDay * ofDayOff : ofEveryDay);
    }
}
