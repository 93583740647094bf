using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>What beds.csv and the report say of one location's beds.</summary>
/// <param name="Rows">Its rows of beds.csv.</param>
/// <param name="RecentEnd">The last day of the last of <paramref name="Recent"/>.</param>
/// <param name="Recent">The patients in recent periods; NaN where a count is missing.</param>
/// <param name="IsCounted">Whether those were counted, and not only implied by the admissions.</param>
/// <param name="StayDays">The mean stay.</param>
/// <param name="PerAdmission">The patients for each counted admission.</param>
internal sealed record BedPicture(
    QuantileForecast[] Rows,
    DateOnly RecentEnd,
    double[] Recent,
    bool IsCounted,
    double StayDays,
    double PerAdmission
)
{
    private const int RecentDays = 56;
    private const int RecentWeeks = 16;

    /// <summary>Null if they have no forecast.</summary>
    public static BedPicture? Of(BedOutlook beds, Outlook outlook)
    {
        History history = beds.Outlook.History;
        return beds.Flow is BedFlow flow
            ? new BedPicture(
                [.. outlook.ForecastsOf(beds.Outlook)],
                history.LastDay,
                [
                    .. (beds.Counted ?? history.Series.Counts.ToArray()).TakeLast(
                        history.Period.IsDay ? RecentDays : RecentWeeks
                    ),
                ],
                beds.Counted is not null,
                flow.Stay.Mean,
                flow.PerAdmission
            )
            : null;
    }
}
