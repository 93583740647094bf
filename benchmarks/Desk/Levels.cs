using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Benchmarks.Desk;

/// <summary>How the levels of intensity from few seasons fare on the next one: benchmarks/README.md.</summary>
internal static class Levels
{
    private const double LeastPeak = 20;
    private const int LastYear = 2019;

    /// <summary>The share of seasons that should peak under medium, high and very high.</summary>
    private static readonly double[] Chances = [0.4, 0.9, 0.975];

    public static IEnumerable<DocTable> Run()
    {
        double[][] peaks =
        [
            .. Splits
                .Test.Where(contest => contest.Table.Period.IsWeek)
                .SelectMany(contest => contest.Table.Feeds)
                .Select(feed => PeaksOf(feed.Latest)),
        ];
        var table = new DocTable(
            "few",
            "Earlier seasons",
            "Place-seasons",
            "High or more (10 %)",
            "Very high (2.5 %)",
            "Pinball loss / Student's t alone",
            "Very high from / Student's t alone"
        );
        foreach (int seasons in (int[])[2, 3, 4])
        {
            (double[] Ours, double[] Plain, double Next)[] trials =
            [
                .. from own in peaks
                from first in Enumerable.Range(0, Math.Max(0, own.Length - seasons))
                let earlier = own[first..(first + seasons)]
                where earlier.All(peak => peak >= LeastPeak) && own[first + seasons] > 0
                select (
                    Intensity.ThresholdsOf(earlier),
                    Intensity.ThresholdsOf(earlier, fewestSeasons: 0),
                    own[first + seasons]
                ),
            ];
            table.Row(
                $"{seasons}",
                $"{trials.Length:N0}",
                Above(level: 1),
                Above(level: 2),
                (
                    trials.Sum(trial => Loss(trial.Ours, trial.Next))
                    / trials.Sum(trial => Loss(trial.Plain, trial.Next))
                ).Fixed(2),
                Math.Exp(trials.Average(trial => Math.Log(trial.Ours[^1] / trial.Plain[^1]))).Fixed(2)
            );

            string Above(int level) => trials.Average(trial => trial.Next >= trial.Ours[level] ? 1.0 : 0).Percent(1);
        }

        yield return table;
        yield return Onsets.Score();
    }

    private static double Loss(double[] thresholds, double peak) =>
        thresholds
            .Zip(Chances, (threshold, chance) => Math.Log(peak / threshold) * (chance - (peak < threshold ? 1 : 0)))
            .Sum();

    /// <summary>The highest week of each whole year from the place's quietest month on.</summary>
    private static double[] PeaksOf(CaseSeries series)
    {
        Report[] weeks = [.. series.Reports().Where(week => week.Date.Year <= LastYear)];
        int quietest = weeks.GroupBy(week => week.Date.Month).MinBy(month => month.Average(week => week.Value))?.Key
            ?? 1;
        return
        [
            .. weeks
                .GroupBy(week => week.Date.AddMonths(1 - quietest).Year, week => week.Value)
                .Select(season => season.Count() >= Period.Week.InYear - 2 ? season.Max() : 0),
        ];
    }
}
