namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>The made-up weekly tables that networks learn from. The same number always gives the same table.</summary>
internal static class WeeklySimulations
{
    private const int Places = 16;
    private const int WeeksInYear = 52;
    private const int Days = 5 * WeeksInYear * Period.DaysInWeek;

    /// <summary>One region in this many is made of chains alone.</summary>
    private const int RegionsPerChainRegion = 4;

    /// <summary>The share of the others whose disease is new. In the rest it recurs.</summary>
    private const double EmergingShare = 0.1;

    private const int PlacesOfManyYears = 12;
    private static readonly WholePrior Years = new(4, 14);

    /// <summary>This share of the long tables has places with so few cases that many months have none.</summary>
    private const double SparseShare = 0.35;

    public static LogHistory[] Epidemics(int number)
    {
        var random = new Random(number);
        EpidemicPriors disease = random.Chance(EmergingShare) ? EpidemicPriors.Emerging : EpidemicPriors.Recurring;
        SimulatedRegion region =
            number % RegionsPerChainRegion == 0
                ? ChainRegion.Draw(ChainPriors.Occasional, random, Places, Days)
                : EpidemicRegion.Draw(disease, random, Places, Days);
        return region.ByWeek(ReportingPriors.Weekly, random);
    }

    public static LogHistory[] Trends(int number)
    {
        var random = new Random(~number);
        SimulatedRegion region = new TrendRegion(TrendPriors.Seasons, random, Days).Draw(Places);
        return HolidayBreak.Slowing(region, random).ByWeek(ReportingPriors.Weekly, random);
    }

    /// <summary>Many years of trends, with a total.</summary>
    public static LogHistory[] ManyYears(int number)
    {
        var random = new Random(number);
        int days = Years.Draw(random) * WeeksInYear * Period.DaysInWeek;
        SimulatedRegion region = new TrendRegion(TrendPriors.ManyYears, random, days).Draw(PlacesOfManyYears);
        ReportingPriors reporting = random.Chance(SparseShare) ? ReportingPriors.Sparse : ReportingPriors.Weekly;
        return TotalLocation.Appended(region.ByWeek(reporting, random));
    }
}
