namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>The made-up weekly tables that networks learn from. The same number always gives the same table.</summary>
internal static class WeeklySimulations
{
    private const int Places = 16;
    private const int Weeks = 5 * 52;
    private const int WeeksWithCompanion = 2 * 52;

    /// <summary>One region in this many is made of chains alone.</summary>
    private const int RegionsPerChainRegion = 4;

    public static LogHistory[] Epidemics(int number)
    {
        var random = new Random(number);
        bool ofChains = number % RegionsPerChainRegion == 0;
        return WeeklyReports.Of(
            ofChains ? ChainRegion.Draw(random, Places, Weeks) : SeasonalRegion.Draw(random, Places, Weeks),
            random
        );
    }

    /// <summary>Trends with a total, each with a companion signal.</summary>
    public static CompanionRegion Companions(int number)
    {
        CompanionRegion region = CompanionRegion.Draw(number, Places, WeeksWithCompanion);
        return new CompanionRegion(TotalLocation.Appended(region.Counts), TotalLocation.Appended(region.Signal));
    }

    public static LogHistory[] Trends(int number, bool withHoliday = false)
    {
        var random = new Random(~number);
        double[][] curves = TrendRegion.Draw(random, Places, Weeks);
        return WeeklyReports.Of(withHoliday ? HolidayBreak.Slowing(curves, random) : curves, random);
    }
}
