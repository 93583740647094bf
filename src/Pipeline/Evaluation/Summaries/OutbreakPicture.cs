using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>How much is still to come in one location, and whether it is over.</summary>
/// <param name="IsOutbreak">Whether its counts are one outbreak, and not a season among others.</param>
/// <param name="CasesSoFar">As reported.</param>
/// <param name="ToCome">The five levels of the cases of the next 26 weeks.</param>
/// <param name="ChanceOver">The chance that none follows from those so far; NaN for months, with no case yet, or if reports seem to have stopped.</param>
/// <param name="LastCase">The last day of the last period with one.</param>
internal sealed record OutbreakPicture(
    bool IsOutbreak,
    double CasesSoFar,
    double[] ToCome,
    double ChanceOver,
    DateOnly? LastCase
)
{
    /// <summary>Null for rates and shares, which are no numbers of cases.</summary>
    public static OutbreakPicture? Of(PlaceOutlook place, ReproductionFit? fit, bool isOutbreak)
    {
        if (place.History.Scale.Measure != Measure.Count)
        {
            return null;
        }

        CaseSeries series = place.History.Series;
        int lastCase = Array.FindLastIndex(series.Counts.ToArray(), count => count > 0);
        double chanceOver = fit is null || place.Nowcast.SilentPeriods > 0 ? double.NaN : fit.ChanceOver();
        return new OutbreakPicture(
            isOutbreak,
            series.Cumulative()[^1],
            CasesToCome.Of(place, isOutbreak, chanceOver),
            chanceOver,
            lastCase < 0 ? null : series.DateAt(lastCase)
        );
    }
}
