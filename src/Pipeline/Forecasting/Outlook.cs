namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A panel's forecast on one reference date.</summary>
/// <param name="Panel">Every location, as the nowcast corrects it.</param>
/// <param name="Horizon">How far ahead.</param>
/// <param name="Places">The locations that were asked for, in that order.</param>
internal sealed record Outlook(Panel Panel, Horizon Horizon, IReadOnlyList<PlaceOutlook> Places)
{
    public DateOnly ReferenceDate => Panel.ReferenceDate;

    /// <summary>Every location as it was reported, with any vintages.</summary>
    public required Panel Reported { get; init; }

    /// <summary>An added sum, if one was asked for. Its rows go in tables of their own.</summary>
    public PlaceOutlook? Sum { get; init; }

    /// <summary>What made its places add up, if the table has a hierarchy or a total.</summary>
    public Reconciliation? Reconciliation { get; init; }

    /// <summary>The rows of forecast.csv.</summary>
    public IEnumerable<QuantileForecast> Forecasts => Places.SelectMany(ForecastsOf);

    /// <summary>A location's new cases at each horizon, and then any running totals, in the file's own unit.</summary>
    public IEnumerable<QuantileForecast> ForecastsOf(PlaceOutlook place)
    {
        return Rows(Horizon.Target, place.Ahead).Concat(Rows(TargetNames.Cumulative, place.Totals));

        IEnumerable<QuantileForecast> Rows(string target, double[][] ahead) =>
            UnitsOf(place, target)
                .Where(step => step.Index < ahead.Length)
                .Select(step => new QuantileForecast(step.Unit, place.Output(ahead[step.Index], Horizon.Period)));
    }

    /// <summary>
    /// A location's entries within the horizon. A late feed's first ones lie before the reference date.
    /// </summary>
    public IEnumerable<(int Index, Unit Unit)> UnitsOf(PlaceOutlook place, string target) =>
        Enumerable
            .Range(0, Math.Clamp(place.InHorizon, 0, place.Ahead.Length))
            .Select(index => (Index: index, Unit: UnitOf(place, target, place.EndOf(index))))
            .Where(step => step.Unit.Horizon >= 1);

    public Unit UnitOf(PlaceOutlook place, string target, DateOnly end) =>
        new(ReferenceDate, place.Location, target, Horizon.StepOf(ReferenceDate, end), end);
}
