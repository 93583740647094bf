namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Running totals that start again each year or season.</summary>
internal static class YearToDate
{
    /// <summary>A total that starts again falls to under this share of itself.</summary>
    private const double ShareAfterRestart = 0.5;

    /// <summary>Restarts come within so many days of the same date.</summary>
    private const int SameTimeOfYear = 21;

    /// <summary>New cases do not rise this often for each other fall, nor so many times in all.</summary>
    private const int RisesPerFall = 20;

    private static readonly Vocabulary ToDate = new("ytd year season");

    /// <summary>
    /// Whether the values climb, and most series collapse at one time of year. A single collapse may be a correction,
    /// so it must come in January or under a header that says "to date".
    /// </summary>
    public static bool IsShownBy(Strands strands)
    {
        // A vintage could not tell what its earlier years were to become.
        bool hasVintages = strands.All.Any(strand => strand.Reports is [{ HasVintage: true }, ..]);
        if (hasVintages || Vocabulary.New.In(strands.Subject()))
        {
            return false;
        }

        DateOnly[][] bySeries =
        [
            .. strands.All.Where(strand => strand.Size > 0).Select(strand => Restarts(strand.Latest)),
        ];
        DateOnly[] restarts = [.. bySeries.SelectMany(dates => dates).Order()];
        if (2 * bySeries.Count(dates => dates.Length > 0) <= bySeries.Length)
        {
            return false;
        }

        var moves = new Movements(strands);
        bool recurs = restarts[^1].DaysAfter(restarts[0]) > Period.DaysInYear - SameTimeOfYear;
        bool isExplained = recurs || restarts[0].Month == 1 || ToDate.In(strands.Subject());
        return isExplained
            && restarts.All(date =>
                Math.Abs(Math.IEEERemainder(date.DaysAfter(restarts[0]), Period.DaysInYear)) <= SameTimeOfYear
            )
            && moves.Rises >= RisesPerFall * (1 + moves.Falls - restarts.Length);
    }

    /// <summary>The same totals, with those of earlier years added.</summary>
    public static Strands Continued(Strands strands) =>
        strands with
        {
            AreTotals = true,
            All = Array.ConvertAll(strands.All, Continue),
        };

    private static DateOnly[] Restarts(Report[] latest) =>
        [.. latest.Zip(latest.Skip(1)).Where(IsRestart).Select(pair => pair.Second.Date)];

    private static bool IsRestart((Report Before, Report After) pair) =>
        pair.After.Value < ShareAfterRestart * pair.Before.Value;

    private static Strand Continue(Strand strand)
    {
        Report[] latest = strand.Latest;
        Report[] yearEnds = [.. latest.Zip(latest.Skip(1)).Where(IsRestart).Select(pair => pair.First)];
        Report[] totals = Array.ConvertAll(strand.Reports, report =>
            report with
            {
                Value = report.Value + yearEnds.Where(end => end.Date < report.Date).Sum(end => end.Value),
            }
        );
        return new Strand(strand.Labels, totals) { Population = strand.Population };
    }
}
