using System.Collections.Concurrent;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// What a season's past periods may turn out to be. The newest follow the nowcast, all may be revised a little for
/// months, and one that was never reported is drawn between its neighbours.
/// </summary>
internal sealed class PastDraws(Panel panel)
{
    /// <summary>The mean size of a late revision, on the log scale, that no file's own past can rule out.</summary>
    private const double UsualRevision = 0.015;

    /// <summary>
    /// A revision is late after so many days, and is measured on values at least so old and so large.
    /// </summary>
    private const int LateDays = 35;
    private const int OldDays = 120;
    private const double FewestCases = 20;
    private const double LargestRevision = 0.3;
    private const int MostPlaces = 50;

    /// <summary>The share of a revision's variance that a place's periods have in common.</summary>
    private const double CommonShare = 0.5;

    /// <summary>A gap's curve leaves and joins the known ones with their slopes over this many periods.</summary>
    private const int SlopePeriods = 3;
    private const double LargestBend = 1;

    /// <summary>The SD of a period's growth is at least this, and is measured on the last year.</summary>
    private const double LeastStep = 0.05;

    private readonly double revision = double.Hypot(UsualRevision, LateRevision(panel));
    private readonly ConcurrentDictionary<(int Count, int Back), double[]> factors = new();

    /// <summary>The periods from a day on that are over but have no count.</summary>
    public static int Unreported(PlaceOutlook place, DateOnly first) => Known(place, first).Count(double.IsNaN);

    /// <summary>
    /// Counts by period and then path, from the period that holds a day. One before any report is NaN.
    /// </summary>
    public double[][] From(PlaceOutlook place, DateOnly first, int count)
    {
        int past = Math.Max(0, -place.IndexOf(first));

        // A gap that the season opens with needs the counts before it.
        double[] known = Known(place, place.Period.EndOf(first, -place.Period.InYear));
        var random = new Random(1);
        double[] deviates = [.. Copula.Strata(count)];
        random.Shuffle(deviates);
        DateOnly unsettled = place
            .Nowcast.Periods.Select(period => period.Date)
            .DefaultIfEmpty(DateOnly.MaxValue)
            .Min();
        var draws = new double[past][];
        for (int back = past; back > 0; back--)
        {
            draws[^back] ??= double.IsNaN(known[^back]) ? Gap(back) : Revised(back);
        }

        return draws;

        double[] Revised(int back)
        {
            DateOnly end = place.EndOf(-back);
            double[]? nowcast = end >= unsettled ? place.CountsOf(end) : null;
            return
            [
                .. Factors(count, back)
                    .Zip(deviates, (factor, deviate) =>
                        place.AsReported(
                            factor * (nowcast is null ? known[^back] : Quantiles.CountAt(nowcast, deviate))
                        )
                    ),
            ];
        }

        // Fills the rest of the gap too.
        double[] Gap(int back)
        {
            int before = Array.FindLastIndex(known, known.Length - back, double.IsFinite);
            int after = Array.FindIndex(known, known.Length - back, double.IsFinite);
            if (before < 0 || after < 0)
            {
                return [.. Enumerable.Repeat(double.NaN, count)];
            }

            double[][] bridge = Bridge(known, before, after, count, random);
            for (int index = known.Length - back; index < after; index++)
            {
                draws[^(known.Length - index)] = bridge[index - before - 1];
            }

            return draws[^back];
        }
    }

    /// <summary>The past periods' counts from a day on, as the nowcast corrects them; NaN where unknown.</summary>
    public static double[] Known(PlaceOutlook place, DateOnly first)
    {
        var totals = new PeriodTotals(place.Nowcast.Corrected.Series);
        DateOnly[] ends = place.Period.Ends(first, Math.Max(0, -place.IndexOf(first)));
        return Array.ConvertAll(ends, end =>
            totals.In(place.Period, end) is >= 0 and double total ? total : double.NaN
        );
    }

    /// <summary>A Brownian bridge around a cubic, on the log scale, for the periods between two known ones.</summary>
    private static double[][] Bridge(double[] known, int before, int after, int count, Random random)
    {
        double[] logs = Array.ConvertAll(known, total => (double)LogHistory.ToLog(total));
        int length = after - before;
        double rise = logs[after] - logs[before];
        double leaving = (length * Slope(before, -1)) - rise;
        double joining = (length * Slope(after, 1)) - rise;
        double[] steps = [.. logs.Zip(logs.Skip(1), (one, next) => next - one).Where(double.IsFinite).DefaultIfEmpty()];
        double step = Math.Max(LeastStep, MathNet.Numerics.Statistics.Statistics.RootMeanSquare(steps));
        var errors = new double[count];
        var periods = new double[length - 1][];
        for (int later = 1; later < length; later++)
        {
            double share = (double)later / length;
            double bend = share * (1 - share) * (((1 - share) * leaving) - (share * joining));
            double centre = logs[before] + (share * rise) + Math.Clamp(bend, -LargestBend, LargestBend);
            double kept = (length - later) / (length - later + 1.0);
            errors = Array.ConvertAll(errors, error => (kept * error) + random.Gaussian(step * Math.Sqrt(kept)));
            periods[later - 1] = Array.ConvertAll(errors, error => LogHistory.ToCount(centre + error));
        }

        return periods;

        double Slope(int from, int direction) =>
            Enumerable
                .Range(1, SlopePeriods)
                .Where(away => from + (direction * away) is >= 0 and int index && index < logs.Length)
                .Select(away => (logs[from + (direction * away)] - logs[from]) / (direction * away))
                .LastOrDefault(double.IsFinite, rise / length);
    }

    /// <summary>The mean size of the revisions that came late, on the log scale; 0 without vintages.</summary>
    private static double LateRevision(Panel panel)
    {
        IEnumerable<IGrouping<DateOnly, Report>> dates = panel
            .Histories.Where(history => history.Vintages.Length > 0 && history.Series.Kind != CountKind.Cumulative)
            .Take(MostPlaces)
            .SelectMany(history => history.Vintages.GroupBy(report => report.Date));
        return dates
            .Where(reports => panel.ReferenceDate.DaysAfter(reports.Key) >= OldDays)
            .Select(reports =>
                (
                    Early: reports.LastOrDefault(report => report.AsOf.DaysAfter(report.Date) <= LateDays).Value,
                    Last: reports.Last().Value
                )
            )
            .Where(values => values.Early >= FewestCases && values.Last > 0)
            .Select(values => Math.Min(LargestRevision, Math.Abs(Math.Log(values.Last / values.Early))))
            .DefaultIfEmpty()
            .Average();
    }

    /// <summary>What a late revision multiplies a period by, in each path. Most are tiny and a few are large.</summary>
    private double[] Factors(int count, int back) => factors.GetOrAdd((count, back), _ =>
        {
            double[] deviates = Copula.Joined(Shuffled(back), Shuffled(0), CommonShare);
            return Array.ConvertAll(deviates, deviate =>
                Math.Exp(revision * NowcastPeriod.Revision(MathNet.Numerics.Distributions.Normal.CDF(0, 1, deviate)))
            );

            double[] Shuffled(int seed) =>
                [.. MathNet.Numerics.Combinatorics.SelectPermutation(Copula.Strata(count), new Random(~seed))];
        });
}
