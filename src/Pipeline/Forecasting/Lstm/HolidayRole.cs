namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A day's part in a holiday. Days with the same role in different years are alike.</summary>
/// <param name="Name">The holiday's.</param>
/// <param name="Stretch">From 0. Easter has two: Good Friday, and the Monday.</param>
/// <param name="Number">Within that, from 1. The days that catch up after it are numbered from −1 down.</param>
internal readonly record struct HolidayRole(string Name, int Stretch, int Number)
{
    private const int DaysOfCatchingUp = 2;

    public bool IsOff => Number > 0;

    /// <summary>The role of each day that has one, by its days after a start.</summary>
    public static Dictionary<int, HolidayRole> Of(IEnumerable<DayOff> daysOff, DateOnly start)
    {
        Dictionary<int, HolidayRole> roles = [];
        int? lastOff = null;
        foreach (DayOff day in daysOff.OrderBy(day => day.Date).DistinctBy(day => day.Date))
        {
            int index = day.Date.DaysAfter(start);
            var role = new HolidayRole(day.Name, Stretch: 0, Number: 1);
            if (lastOff is int last && index - last < Period.DaysInWeek && roles[last].Name == day.Name)
            {
                role =
                    index - last == 1
                        ? roles[last] with
                        {
                            Number = roles[last].Number + 1,
                        }
                        : role with
                        {
                            Stretch = roles[last].Stretch + 1,
                        };
            }

            roles[index] = role;
            lastOff = index;
            for (int later = 1; later <= DaysOfCatchingUp; later++)
            {
                roles[index + later] = role with { Number = -later };
            }
        }

        return roles;
    }
}
