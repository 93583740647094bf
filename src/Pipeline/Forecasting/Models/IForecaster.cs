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

    /// <summary>Learns what it needs from a whole panel, so the choice of locations changes no forecast.</summary>
    /// <returns>The prospect of the location at an index. Each is made when asked for, so thousands need not be held.</returns>
    Func<int, Prospect> Prepare(Panel panel, Reach reach);
}

/// <summary>How far a forecast is wanted.</summary>
internal sealed record Reach
{
    /// <summary>
    /// How many weeks or months are wanted of a forecaster that reaches a year; null for its usual number.
    /// </summary>
    public int? Leads { get; init; }

    /// <summary>Whether a forecast that falls short of those is a failure. Paths can do with fewer.</summary>
    public bool NeedsAllLeads { get; init; }

    /// <summary>The last day of the usual horizon, if that is not four weeks after a history's own last.</summary>
    public DateOnly? NearEnd { get; init; }
}
