namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// The fall in growth while schools close for the last days of the year. Epidemics and trends share it.
/// </summary>
internal static class HolidayBreak
{
    /// <summary>The growth lost a day.</summary>
    private static readonly Prior Brake = Prior.Uniform(0, 0.075);

    /// <summary>
    /// An epidemic makes up its lost ground, since fewer are immune. A trend does so over about this many days.
    /// </summary>
    private static readonly Prior RecoveryDays = Prior.LogUniform(30, 120);

    /// <summary>The growth lost on each day of a run.</summary>
    public static double[] Draw(Random random, int days)
    {
        double brake = Brake.Draw(random);
        return
        [
            .. Enumerable
                .Range(0, days)
                .Select(day => HolidayCalendar.IsChristmas(SimulatedRegion.DateOf(day, days)) ? brake : 0),
        ];
    }

    /// <summary>Trends with the break in each year.</summary>
    public static SimulatedRegion Slowing(SimulatedRegion trends, Random random)
    {
        double[] brake = Draw(random, trends.Infections[0].Length);
        double recovery = RecoveryDays.Draw(random);
        var factors = new double[brake.Length];
        double lost = 0;
        for (int day = 0; day < factors.Length; day++)
        {
            lost += brake[day] - (lost / recovery);
            factors[day] = Math.Exp(-lost);
        }

        return trends with
        {
            Infections = Array.ConvertAll(trends.Infections, Slowed),
        };

        double[] Slowed(double[] curve) => [.. curve.Zip(factors, (cases, factor) => cases * factor)];
    }
}
