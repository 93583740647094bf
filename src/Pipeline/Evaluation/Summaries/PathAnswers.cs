using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>What one location's paths say.</summary>
/// <param name="Peak">Null for days, and for a series with no season.</param>
/// <param name="Exceedances">By threshold and then period.</param>
/// <param name="WhatIf">The rows of what-if.csv.</param>
internal sealed record PathAnswers(PeakForecast? Peak, Exceedance[] Exceedances, QuantileForecast[] WhatIf)
{
    /// <summary>Null unless its beds were forecast.</summary>
    public BedPicture? Beds { get; init; }
}
