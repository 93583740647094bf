using FudanCcdc.Mechanistic;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>What turns counts into quantiles. It is thread-safe.</summary>
internal interface IForecaster
{
    /// <summary>The last date in the data that it was trained on, if it was trained.</summary>
    DateOnly? TrainedUntil => null;

    /// <summary>The hash of its model file, if it has weights.</summary>
    string? Sha256 => null;

    /// <summary>What forecasts its weeks past the first four.</summary>
    IForecaster Far => this;

    /// <summary>A prospect for each wanted location. It sees the whole panel, so the choice changes none.</summary>
    Prospect[] Forecast(Panel panel, WantedPlaces places);
}

/// <summary>The locations to forecast.</summary>
/// <param name="Indices">Their positions in the panel.</param>
/// <param name="Advance">Is called once for each.</param>
internal sealed record WantedPlaces(IReadOnlyList<int> Indices, Action Advance)
{
    /// <summary>
    /// How many weeks or months are wanted of a forecaster that reaches a year; null for its usual number.
    /// </summary>
    public int? Leads { get; init; }

    /// <summary>Whether a forecast that falls short of those is a failure. Paths can do with fewer.</summary>
    public bool NeedsAllLeads { get; init; }

    /// <summary>The last day of the usual horizon, if that is not four weeks after a history's own last.</summary>
    public DateOnly? NearEnd { get; init; }

    /// <summary>The same for a second forecaster, which is not counted as progress.</summary>
    public WantedPlaces Again => this with { Advance = () => { } };

    /// <summary>Forecasts them on all cores. One that cannot be forecast does not stop the others.</summary>
    public Prospect[] Each(Func<int, Prospect> forecast) => Cores.Map(Indices, place =>
        {
            Advance();
            try
            {
                return forecast(place);
            }
            catch (Exception error) when (error is InputException or ModelException)
            {
                return Prospect.Failed(error.Message);
            }
        });
}
