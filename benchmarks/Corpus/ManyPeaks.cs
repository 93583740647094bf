using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>peak.csv against the release's, and against the peaks of earlier seasons.</summary>
internal static class ManyPeaks
{
    /// <summary>A season is scored if this share of its weeks has a count, and its peak has so many cases.</summary>
    private const double LeastKnown = 0.9;
    private const double FewestCases = 20;

    private const int MostEarlierSeasons = 8;

    private static readonly double[] Levels = Quantiles.Five(Quantiles.Levels);
    private static readonly string[] LevelNames = ["low_95", "low_50", "median", "high_50", "high_95"];

    public static DocTable Run(IEnumerable<Contest> contests)
    {
        Scored[] all =
        [
            .. contests.SelectMany(contest =>
                Cores.Map(contest.Origins, origin => Score(contest, origin).ToArray()).SelectMany(own => own)
            ),
        ];
        var table = new DocTable(
            "peaks",
            "Made",
            "Place-seasons",
            "Height / release",
            "Week / release",
            "Height / earlier seasons",
            "Week / earlier seasons",
            "Height's 95 % cover"
        );
        Add("At any time", all);
        Add("Before the peak", Array.FindAll(all, one => one.IsBefore));
        Add("After it", Array.FindAll(all, one => !one.IsBefore));
        return table;

        void Add(string name, Scored[] scored)
        {
            table.Row(
                name,
                $"{scored.DistinctBy(one => one.PlaceSeason).Count():N0}",
                Ratio(one => one.Released, loss => loss.Height),
                Ratio(one => one.Released, loss => loss.Week),
                Ratio(one => one.Earlier, loss => loss.Height),
                Ratio(one => one.Earlier, loss => loss.Week),
                scored.Average(one => one.Ours.IsCovered ? 1.0 : 0).Percent()
            );

            string Ratio(Func<Scored, PeakScore> peer, Func<PeakScore, double> part) =>
                (scored.Sum(one => part(one.Ours)) / scored.Sum(one => part(peer(one)))).Fixed(3);
        }
    }

    private static IEnumerable<Scored> Score(Contest contest, DateOnly origin)
    {
        Sheet released = SheetFile.Open(Path.Combine(ReleasedProgram.Forecast(contest, origin), "peak.csv"));
        Dictionary<string, int> rowOf = released.Rows.ToDictionary(row => Cell(row, "location"));
        Horizon horizon = contest.Horizon with { RunsOn = true };
        Outlook outlook = Route.Forecast(Forecasts.Pretrained, contest.Table, origin, horizon, Populations.None);
        var paths = new SamplePaths(outlook);
        var truth = new Truth(contest.Table.Feeds);
        Period period = contest.Table.Period;
        foreach (PlaceOutlook place in outlook.Places.Where(place => place.Failure is null))
        {
            if (
                PeakForecast.Of(place, paths, origin) is not { Season.EarlierYears: > 0 } ours
                || !rowOf.TryGetValue(place.Location, out int row)
                || Cell(row, "season_end") != ours.Season.Last.Iso()
            )
            {
                continue;
            }

            DateOnly[] ends = period.Ends(ours.Season.First, period.Between(ours.Season.First, ours.Season.Last) + 1);
            double[] counts = YearsBack(0);
            double[][] earlier = [.. Enumerable.Range(1, MostEarlierSeasons).Select(YearsBack).Where(IsKnown)];
            if (!IsKnown(counts) || earlier.Length == 0 || counts[PeakScore.WeekOf(counts)] < FewestCases)
            {
                continue;
            }

            yield return new Scored(
                (contest.Name, place.Location, ends[PeakScore.WeekOf(counts)]),
                IsBefore: origin <= ends[PeakScore.WeekOf(counts)],
                Loss(ours.Height, Array.ConvertAll(ours.Date, WeekOf), counts),
                Loss(
                    Array.ConvertAll(LevelNames, level => Formats.ParseNumber(Cell(row, "height_" + level))),
                    Array.ConvertAll(LevelNames, level => WeekOf(Formats.ParseIso(Cell(row, "date_" + level))!.Value)),
                    counts
                ),
                OfEarlierSeasons(earlier, counts, known: ends.Count(end => end < origin))
            );

            double WeekOf(DateOnly end) => period.Between(ends[0], end);

            double[] YearsBack(int years) =>
                Array.ConvertAll(ends, end =>
                    truth.Of(
                        place.Location,
                        TargetNames.Week,
                        period.EndOf(end, -(int)Math.Round(years * period.PerYear))
                    )
                );
        }

        string Cell(int row, string column) => released.Text(row, released.Find(column));
    }

    private static bool IsKnown(double[] counts) => counts.Count(double.IsFinite) >= LeastKnown * counts.Length;

    /// <summary>Each earlier season is one path, which follows this season's weeks as far as they are known.</summary>
    private static PeakScore OfEarlierSeasons(double[][] earlier, double[] counts, int known)
    {
        double[][] paths = Array.ConvertAll(earlier, season => (double[])[.. counts[..known], .. season[known..]]);
        return Loss(
            Five(paths.Select(path => path[PeakScore.WeekOf(path)])),
            Five(paths.Select(path => (double)PeakScore.WeekOf(path))),
            counts
        );

        static double[] Five(IEnumerable<double> values) =>
            Array.ConvertAll(Levels, level => Quantiles.OfSorted([.. values.Order()], level));
    }

    /// <summary>The log WIS of the height and the WIS of the week, each from five levels.</summary>
    private static PeakScore Loss(double[] heights, double[] weeks, double[] counts)
    {
        int week = PeakScore.WeekOf(counts);
        double ofWeek = weeks.Zip(Levels, (own, level) => (week - own) * (level - (week < own ? 1 : 0))).Average();
        return new PeakScore(
            IntervalScore.OfLogs(heights, counts[week], Levels).Total,
            heights[0] <= counts[week] && counts[week] <= heights[^1],
            2 * ofWeek
        );
    }

    private sealed record Scored(
        (string Table, string Location, DateOnly Peak) PlaceSeason,
        bool IsBefore,
        PeakScore Ours,
        PeakScore Released,
        PeakScore Earlier
    );
}
