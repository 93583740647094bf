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
    private const double FewestCases = 10;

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

    /// <summary>
    /// Null for a series with no season, hardly a case, or reports too late to reach its season's end. One with no
    /// earlier year gets half a year each way.
    /// </summary>
    public static SeasonWindow? Of(PlaceOutlook place, DateOnly referenceDate)
    {
        var logs = LogHistory.Of(place.Nowcast.Corrected);
        int year = logs.Period.InYear;
        int years = Math.Min(MostYears, logs.Length / year);
        int today = Math.Max(0, place.IndexOf(referenceDate));
        if (today >= place.Ahead.Length || Repairs.Total(logs.Counts.Span).Sum < FewestCases)
        {
            return null;
        }

        if (years == 0)
        {
            return Between(-Math.Min(logs.Length, year / 2), today + (year / 2));
        }

        if (PeriodsSinceStart(logs, years) is not int past)
        {
            return null;
        }

        // A late location's last report may lie in a season that is over.
        int start = past + today >= year ? year - past : -past;

        // A peak cannot be placed in a season of which much lies out of reach.
        bool isCutShort = start + year - place.Ahead.Length > BeforeTrough * year && place.Ahead.Length >= year;
        return isCutShort ? null : Between(start, start + year);

        SeasonWindow Between(int first, int afterLast) =>
            new(place.EndOf(first), place.EndOf(Math.Min(afterLast, place.Ahead.Length) - 1), years);
    }

    /// <summary>Whether over a month of the next half year is a time of year that a place has never reported.</summary>
    public static bool LacksEarlierSeason(LogHistory logs)
    {
        int year = logs.Period.InYear;
        int unseen = Enumerable
            .Range(1, year / 2)
            .Count(lead => !Enumerable.Range(1, MostYears).Any(back => logs.IsKnown((back * year) - lead)));
        return unseen > year / Period.MonthsInYear;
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
