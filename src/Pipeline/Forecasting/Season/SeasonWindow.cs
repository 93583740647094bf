using System.Numerics;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// The season that a place is in, or is about to enter. It is read from the counts, so it serves any hemisphere.
/// </summary>
/// <param name="First">The last day of its first period.</param>
/// <param name="Last">The last day of its last.</param>
/// <param name="EarlierYears">The whole years that it rests on.</param>
internal sealed record SeasonWindow(DateOnly First, DateOnly Last, int EarlierYears)
{
    private const int MostYears = 6;

    /// <summary>
    /// A series is seasonal if two yearly harmonics explain this share of its logs' variance, beyond what they would by
    /// chance, and span this much.
    /// </summary>
    private const double LeastExplained = 0.1;
    private const double LeastRange = 0.25;
    private const int SeasonalTerms = 4;

    /// <summary>
    /// A season opens this share of a year before the usual trough, but no sooner than that after the usual peak.
    /// </summary>
    private const double BeforeTrough = 1.0 / 8;
    private const double AfterPeak = 1.0 / 4;

    /// <summary>Null for a series with no season. One with no earlier year gets half a year each way.</summary>
    public static SeasonWindow? Of(PlaceOutlook place)
    {
        var logs = LogHistory.Of(place.Nowcast.Corrected);
        int year = logs.Period.InYear;
        int years = Math.Min(MostYears, logs.Length / year);
        int? since = years == 0 ? Math.Min(logs.Length, year / 2) : PeriodsSinceStart(logs, years);
        if (since is not int past || place.Ahead.Length == 0)
        {
            return null;
        }

        int ahead = Math.Clamp(years == 0 ? year / 2 : year - past, 1, place.Ahead.Length);
        return new SeasonWindow(place.EndOf(-past), place.EndOf(ahead - 1), years);
    }

    /// <summary>How many of this season's periods have been reported; null without a season.</summary>
    private static int? PeriodsSinceStart(LogHistory logs, int years)
    {
        int year = logs.Period.InYear;
        double[] means =
        [
            .. Enumerable.Range(0, years).Select(back => (double)logs.MeanLog(back * year, (back + 1) * year)),
        ];
        double[] departures =
        [
            .. Enumerable.Range(0, years * year).Select(back => logs.Log(back) - means[back / year]),
        ];
        Complex yearly = Harmonic(1);
        Complex halfYearly = Harmonic(2);
        double[] usual =
        [
            .. Enumerable.Range(0, year).Select(back => ((yearly * Turn(back)) + (halfYearly * Turn(2 * back))).Real),
        ];
        double explained = usual.Average(log => log * log) / departures.Average(log => log * log);
        if (
            !(explained > LeastExplained + ((double)SeasonalTerms / departures.Length))
            || usual.Max() - usual.Min() < LeastRange
        )
        {
            return null;
        }

        int peak = Array.IndexOf(usual, usual.Max());
        int fall = (peak - Array.IndexOf(usual, usual.Min()) + year) % year;
        int start = peak - (int)Math.Round(Math.Max(fall - (BeforeTrough * year), AfterPeak * year));
        return (start + 1 + year) % year;

        Complex Turn(int back) => Complex.FromPolarCoordinates(1, 2 * Math.PI * back / logs.Period.PerYear);

        Complex Harmonic(int cycles) =>
            departures.Select((log, back) => log * Turn(-cycles * back)).Aggregate(Complex.Add) * 2 / departures.Length;
    }
}
