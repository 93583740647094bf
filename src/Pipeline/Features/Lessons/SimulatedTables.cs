using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Features;

/// <summary>What a network learns from besides real tables. A model file holds the number.</summary>
internal enum SimulationKind
{
    None = 0,
    Trends = 1,
    Epidemics = 2,
}

/// <summary>The made-up tables that a network learns from. The same number always gives the same table.</summary>
internal static class SimulatedTables
{
    private const int KindsInTurn = 3;

    /// <summary>
    /// Seasons, daily waves and many years come in turn. Where the hybrid gets epidemics from the mechanism, the control gets smooth random trends
    /// of the same length, with the same holidays and reporting.
    /// </summary>
    public static StepTable Draw(int number, SimulationKind kind)
    {
        (int turn, int place) = Math.DivRem(number, KindsInTurn);
        return (place, kind) switch
        {
            (0, SimulationKind.Epidemics) => OfWeeks(WeeklySimulations.Epidemics(turn)),
            (0, _) => OfWeeks(WeeklySimulations.Trends(turn)),
            (1, SimulationKind.Epidemics) => PanelSteps.Of(SimulatedEpidemics.Region(turn)),
            (1, _) => PanelSteps.Of(SimulatedEpidemics.RegionOfTrends(turn)),
            _ => OfWeeks(WeeklySimulations.ManyYears(turn)),
        };
    }

    private static StepTable OfWeeks(LogHistory[] places)
    {
        DateOnly last = SimulatedRegion.LastDay;
        int length = places.Max(place => place.Length + Period.Week.Between(place.LastDay, last));
        PlaceSteps[] steps = Array.ConvertAll(places, place =>
            PanelSteps.OfPeriods("", place, length - Period.Week.Between(place.LastDay, last))
        );
        return new StepTable(Period.Week, Period.Week.EndOf(last, 1 - length), steps)
        {
            Total = TotalLocation.Find(places),
        };
    }
}
