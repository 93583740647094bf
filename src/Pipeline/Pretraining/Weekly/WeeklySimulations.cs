namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>The made-up weekly tables that networks learn from. The same number always gives the same table.</summary>
internal static class WeeklySimulations
{
    private const int Places = 16;
    private const int Weeks = 5 * 52;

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

    public static LogHistory[] Trends(int number)
    {
        var random = new Random(~number);
        return WeeklyReports.Of(TrendRegion.Draw(random, Places, Weeks), random);
    }
}
