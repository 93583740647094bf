using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Desk;

/// <summary>Forecasts of cells and margins that add up: benchmarks/README.md.</summary>
internal static class Margins
{
    private const int Counties = 100;
    private const int Ages = 5;
    private const int Weeks = 156;

    /// <summary>Every fourth week.</summary>
    private static readonly Contest Visits = new(
        "taiwan-ili/visits.csv.gz",
        null,
        new(2013, 1, 2),
        new DateOnly(2016, 8, 24)
    )
    {
        OriginCount = 48,
    };

    /// <summary>Taiwan's visits by county and age, each level over that level when forecast alone.</summary>
    public static IEnumerable<DocTable> Scores()
    {
        CaseTable data = ((CaseInput)Paths.Shared("data/" + Visits.File)).Read(
            new ReadOptions { By = ["county", "age"] },
            RunLog.Silent
        );
        data = data with
        {
            Calendar = CalendarInput.For(
                Paths.Shared("data/taiwan-ili/calendar.csv"),
                [data],
                Visits.First,
                RunLog.Silent
            ),
        };
        Hierarchy hierarchy = data.Hierarchy!;
        var horizon = new Horizon(data.Period, Horizon.MostWeeks);
        Outlook[] outlooks = Cores.Map(Visits.Origins, origin =>
            Route.Forecast(Forecasts.Pretrained, data, origin, horizon, Populations.None)
        );
        ScoredForecast[] alone = Scored(data, outlooks, sums => sums.Own);
        ScoredForecast[] reconciled = Scored(data, outlooks, sums => new JointDraws(sums).Outlooks());
        ScoredForecast[] bottomUp = Scored(data, outlooks, sums =>
            new JointDraws(sums) { IsBottomUp = true }.Outlooks()
        );

        var table = new DocTable(
            "taiwan",
            "Level",
            "Weeks",
            "Reconciled / alone",
            "Its 95 % cover",
            "Bottom-up / alone",
            "Its 95 % cover"
        );
        foreach (IGrouping<int, Node> level in hierarchy.Nodes.GroupBy(node => node.Level))
        {
            HashSet<string> names = [.. level.Select(node => node.Name)];
            string keys = string.Join(
                " and ",
                hierarchy.KeyNames.Where((_, key) => level.First().Keys[key] != Hierarchy.All)
            );
            foreach (
                (int first, int last) in ((int, int)[])
                    [(1, horizon.Usual.Count), (horizon.Usual.Count + 1, horizon.Count)]
            )
            {
                table.Row([
                    keys == "" ? "The total" : $"By {keys}",
                    $"{first} to {last}",
                    .. Over(reconciled),
                    .. Over(bottomUp),
                ]);

                string[] Over(ScoredForecast[] all)
                {
                    ScoreRow row = Cells.Over(
                        Array.FindAll(all, one =>
                            names.Contains(one.Unit.Location) && one.Unit.Horizon >= first && one.Unit.Horizon <= last
                        ),
                        alone
                    );
                    return [row.RelativeLogWis.Value.Fixed(3), row.Coverage(Quantiles.Low95).Percent()];
                }
            }
        }

        yield return table;
        yield return OnTestTables();
    }

    /// <summary>The time and memory of a season's forecast with samples, on synthetic tables.</summary>
    public static IEnumerable<DocTable> Sizes()
    {
        var table = new DocTable("sizes", "Cells", "Series with the margins", "Seconds", "Peak memory, MB")
        {
            IsTimed = true,
        };
        foreach (int counties in (int[])[Counties, 10 * Counties])
        {
            using var scratch = new Scratch();
            IEnumerable<string> rows =
                from cell in Enumerable.Range(0, counties * Ages)
                from week in Synthetic.Waves(Weeks, 5 + (cell % 400), cell).Index()
                select $"county {cell / Ages},group {cell % Ages},{Period.Week.Shift(Synthetic.Start, week.Index).Iso()},{week.Item}";
            File.WriteAllLines(scratch["cases.csv"], rows.Prepend("county,age,date,new_cases"));
            var run = Shell.Run(
                Shell.Program,
                "forecast",
                scratch["cases.csv"],
                "--by",
                "county",
                "--by",
                "age",
                "--horizon",
                "26",
                "--samples",
                "400",
                "--out",
                scratch["out"]
            );
            table.Row(
                $"{counties * Ages:N0}",
                $"{(counties + 1) * (Ages + 1):N0}",
                $"{run.Seconds:F0}",
                $"{run.Megabytes:N0}"
            );
        }

        yield return table;
    }

    /// <summary>The weekly test tables by location. Each table counts alike.</summary>
    private static DocTable OnTestTables()
    {
        Func<Summation, IEnumerable<PlaceOutlook>>[] ways =
        [
            sums => new JointDraws(sums).Outlooks(),
            sums => new JointDraws(sums) { IsBottomUp = true }.Outlooks(),
        ];
        List<(string Row, int Way, double Ratio)> ratios = [];
        foreach (Contest contest in Splits.Test.Where(contest => contest.Table.Period.IsWeek))
        {
            CaseTable data = MarginFeeds.AddTo(
                contest.Table with
                {
                    KeyNames = ["key"],
                },
                new ReadOptions(),
                RunLog.Silent
            );
            Outlook[] outlooks = Cores.Map(contest.Origins, origin =>
                Route.Forecast(Forecasts.Pretrained, data, origin, contest.Horizon, Populations.None)
            );
            ScoredForecast[] alone = Scored(data, outlooks, sums => sums.Own);
            ratios.AddRange(
                from way in ways.Index()
                from row in Scored(data, outlooks, way.Item).GroupBy(RowOf)
                select (row.Key, way.Index, Cells.Over([.. row], alone).RelativeLogWis.Value)
            );

            string RowOf(ScoredForecast one) =>
                $"{(one.Unit.Location == Hierarchy.All ? "Total" : "Locations")}, {contest.RangeOf(one).ToLowerInvariant()}";
        }

        var table = new DocTable("test", "Level", "Tables", "Reconciled / alone", "Bottom-up");
        foreach (var row in ratios.GroupBy(ratio => ratio.Row))
        {
            IEnumerable<string> means = row.GroupBy(ratio => ratio.Way, ratio => Math.Log(ratio.Ratio))
                .Select(way => Math.Exp(way.Average()).Fixed(3));
            table.Row([row.Key, $"{row.Count() / ways.Length}", .. means]);
        }

        return table;
    }

    private static ScoredForecast[] Scored(
        CaseTable data,
        Outlook[] outlooks,
        Func<Summation, IEnumerable<PlaceOutlook>> places
    ) =>
        ScoredForecast.All(
            outlooks.SelectMany(outlook => places(outlook.Reconciliation!.Sums).SelectMany(outlook.ForecastsOf)),
            new Truth(data.Feeds)
        );
}
