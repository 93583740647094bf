using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>A location's weeks or months, cut into seasons of a year.</summary>
/// <param name="Period">Weeks or months.</param>
/// <param name="First">The last day of this season's first period.</param>
/// <param name="Counts">This season and then earlier ones. NaN is a period without a report.</param>
/// <param name="IsSeasonal">False if the counts show no season, and so are only cut into years.</param>
internal sealed record PastSeasons(Period Period, DateOnly First, double[][] Counts, bool IsSeasonal)
{
    /// <summary>As in the moving epidemic method. Older seasons were often counted in another way.</summary>
    private const int MostEarlier = 10;

    /// <summary>Without a season, the year runs from this share of a year before the last report.</summary>
    private const double ShareOfYearBack = 2.0 / 3;

    /// <summary>Four months: the shortest winter of reporting that can hold a rise, a peak and a fall.</summary>
    private const double LeastShareOfYear = 1.0 / 3;

    /// <summary>Beside a gap, a count over this share of the season's highest may have been still rising.</summary>
    private const double NearPeak = 0.75;

    public static PastSeasons Of(LogHistory logs, SeasonWindow? season)
    {
        Period period = logs.Period;
        bool isSeasonal = season is { EarlierYears: > 0 };
        DateOnly first = isSeasonal
            ? period.EndOf(season!.First)
            : logs.EndOf(-(int)(ShareOfYearBack * period.PerYear));
        int oldest = Math.Min(MostEarlier, 1 + (logs.Length / period.InYear));
        double[][] counts = [.. Enumerable.Range(0, 1 + oldest).Select(Season)];
        int reported = 1 + Array.FindLastIndex(counts, year => year.Any(double.IsFinite));
        return new PastSeasons(period, first, counts[..Math.Max(1, reported)], isSeasonal);

        double[] Season(int yearsBack)
        {
            DateOnly start = period.EndOf(first, -(int)Math.Round(yearsBack * period.PerYear));
            return Array.ConvertAll(period.Ends(start, period.InYear), logs.On);
        }
    }

    /// <summary>The highest count of each earlier season that is known well enough to have one, newest first.</summary>
    public IEnumerable<double> EarlierPeaks() => EarlierSeasons().Select(Highest);

    /// <summary>Those seasons.</summary>
    public IEnumerable<double[]> EarlierSeasons()
    {
        // Many agencies report only the winter, so a season is judged against the fullest.
        int fullest = Counts.Skip(1).Select(season => season.Count(double.IsFinite)).DefaultIfEmpty().Max();
        double fewest = Math.Max(fullest / 2.0, LeastShareOfYear * Period.InYear);
        return Counts.Skip(1).Where(season => season.Count(double.IsFinite) >= fewest && !MayHidePeak(season));
    }

    public static double Highest(double[] season) => season.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max();

    /// <summary>Whether a count near its highest borders a gap of over a month, as where a file begins in mid-season.</summary>
    private bool MayHidePeak(double[] season)
    {
        int gap = 1 + (Period.InYear / Period.MonthsInYear);
        double high = NearPeak * Highest(season);
        return Enumerable
            .Range(0, season.Length)
            .Any(index => season[index] > high && (IsGap(index - gap) || IsGap(index + 1)));

        bool IsGap(int first) =>
            first >= 0 && first + gap <= season.Length && season.Skip(first).Take(gap).All(double.IsNaN);
    }
}
