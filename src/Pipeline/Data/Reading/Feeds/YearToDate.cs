namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Running totals that start again each year or season.</summary>
internal static class YearToDate
{
    /// <summary>A total that starts again falls to under this share of itself.</summary>
    private const double ShareAfterRestart = 0.5;

    /// <summary>Restarts are at least this far apart.</summary>
    private const int ShortestYear = 300;

    /// <summary>New cases do not rise this often for each other fall, nor so many times in all.</summary>
    private const int RisesPerFall = 20;

    /// <summary>Whether the values climb, and collapse once a year.</summary>
    public static bool IsShownBy(Strands strands)
    {
        var moves = new Movements(strands);
        DateOnly[][] restarts = Array.ConvertAll(strands.All, strand => Restarts(strand.Latest));
        int count = restarts.Sum(dates => dates.Length);
        // A vintage could not tell what its earlier years were to become.
        bool hasVintages = strands.All.Any(strand => strand.Reports is [{ HasVintage: true }, ..]);
        return count > 0
            && !hasVintages
            && !Vocabulary.New.In(strands.Subject())
            && restarts.All(dates =>
                dates.Zip(dates.Skip(1)).All(pair => pair.Second.DaysAfter(pair.First) >= ShortestYear)
            )
            && moves.Rises >= RisesPerFall * (1 + moves.Falls - count);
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
