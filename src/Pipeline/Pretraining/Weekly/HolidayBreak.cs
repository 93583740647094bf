namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// The fall in growth while schools close for the last days of the year. Epidemics and trends share it.
/// </summary>
internal static class HolidayBreak
{
    /// <summary>On the log scale, a week.</summary>
    public static readonly Prior Brake = Prior.Uniform(0, 0.35);

    /// <summary>
    /// An epidemic makes up its lost ground, since fewer are immune. A trend does so over about this many days.
    /// </summary>
    private static readonly Prior RecoveryDays = Prior.LogUniform(30, 120);

    /// <summary>Cases are confirmed about a generation after they are infected.</summary>
    private static readonly Prior DelayDays = Prior.LogUniform(2.5, 16);

    public static bool Holds(DateOnly date) => date is { Month: 12, Day: >= 22 } or { Month: 1, Day: <= 5 };

    /// <summary>Weekly curves with the break in each year.</summary>
    public static double[][] Slowing(double[][] curves, Random random)
    {
        double brake = Brake.Draw(random) / Period.DaysInWeek;
        double recovery = RecoveryDays.Draw(random);
        double delay = DelayDays.Draw(random);
        var factors = new double[curves[0].Length];
        int days = Period.DaysInWeek * factors.Length;
        (double lost, double seen) = (0, 0);
        for (int day = 0; day < days; day++)
        {
            lost += (Holds(WeeklyReports.LastDay.AddDays(day + 1 - days)) ? brake : 0) - (lost / recovery);
            seen += (lost - seen) / delay;
            factors[day / Period.DaysInWeek] += Math.Exp(-seen) / Period.DaysInWeek;
        }

        return Array.ConvertAll(curves, curve => curve.Zip(factors, (cases, factor) => cases * factor).ToArray());
    }
}
