namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A panel's forecast on one reference date.</summary>
/// <param name="Panel">Every location, as the nowcast corrects it.</param>
/// <param name="Horizon">How far ahead.</param>
/// <param name="Places">The locations that were asked for, in that order.</param>
internal sealed record Outlook(Panel Panel, Horizon Horizon, IReadOnlyList<PlaceOutlook> Places)
{
    public DateOnly ReferenceDate => Panel.ReferenceDate;

    /// <summary>The place among them that others add up to, if there is one.</summary>
    public SumOfPlaces? Total { get; init; }

    /// <summary>The rows of forecast.csv.</summary>
    public IEnumerable<QuantileForecast> Forecasts => Places.SelectMany(ForecastsOf);

    /// <summary>A location's new cases at each horizon, and then any running totals, in the file's own unit.</summary>
    public IEnumerable<QuantileForecast> ForecastsOf(PlaceOutlook place)
    {
        return Rows(Horizon.Target, place.Ahead).Concat(Rows(TargetNames.Cumulative, place.Totals));

        // A late feed's first periods lie before the reference date.
        IEnumerable<QuantileForecast> Rows(string target, double[][] ahead)
        {
            for (int index = 0; index < ahead.Length; index++)
            {
                DateOnly end = place.EndOf(index);
                int step = Horizon.StepOf(ReferenceDate, end);
                if (step >= 1)
                {
                    var unit = new Unit(ReferenceDate, place.Location, target, step, end);
                    yield return new QuantileForecast(unit, place.Output(ahead[index], Horizon.Period));
                }
            }
        }
    }
}
