using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Jobs;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Desk;

/// <summary>The sum that is added to a table with no total, against its forecast as one series: benchmarks/README.md.</summary>
internal static class Sums
{
    /// <summary>A table has one sum, so it takes more origins than its locations do.</summary>
    private const int Origins = 30;

    private static readonly Contest World = Splits.DesignSources.Single(contest => contest.Table.Period.IsDay);

    /// <summary>Places with few cases each, which the other tables seldom have.</summary>
    private static readonly Contest[] FewToDesign =
    [
        .. ((double[])[1e-3, 1e-4, 1e-5]).Select(share => World with { ShareKept = share }),
        new("files/jhu_us_counties_wide.csv", null, new(2020, 3, 15), new DateOnly(2020, 6, 20)),
        new("more-files/jhu_measles_counties.csv", null, new(2025, 3, 1), new DateOnly(2026, 6, 1)),
        .. Splits
            .DesignYears.Take(2)
            .Concat(Splits.DesignYears[^3..])
            .Select(contest => contest with { ShareKept = 0.003 }),
    ];

    private static readonly Contest[] FewToTest =
    [
        new("more-files/nsw_line_list.csv", null, new(2020, 3, 10), new DateOnly(2020, 11, 25)),
        new("files/netherlands_rivm.csv", null, new(2020, 4, 1), new DateOnly(2020, 7, 10)),
        new("files/italy_regioni.csv", null, new(2020, 3, 15), new DateOnly(2020, 5, 25)),
    ];

    public static IEnumerable<DocTable> Run()
    {
        var table = new DocTable(
            "added",
            "Split",
            "Range",
            "Tables",
            "Reconciled / alone",
            "Best",
            "Worst",
            "95 % cover",
            "Alone"
        );
        (string Name, Contest[] Contests)[] splits =
        [
            ("Design", [.. Splits.DesignSources, .. Splits.DesignYears]),
            ("Design, few cases", FewToDesign),
            ("Test", Splits.Test),
            ("Test, few cases", FewToTest),
        ];
        foreach ((string split, Contest[] contests) in splits)
        {
            foreach (var range in contests.SelectMany(ScoresOf).GroupBy(score => score.Range))
            {
                double[] ratios = [.. range.Select(score => score.Reconciled.RelativeLogWis.Value)];
                table.Row(
                    split,
                    range.Key,
                    $"{ratios.Length}",
                    Math.Exp(ratios.Average(Math.Log)).Fixed(3),
                    ratios.Min().Fixed(2),
                    ratios.Max().Fixed(2),
                    range.Average(score => score.Reconciled.Coverage(Quantiles.Low95)).Percent(),
                    range.Average(score => score.Alone.Coverage(Quantiles.Low95)).Percent()
                );
            }
        }

        yield return table;
    }

    private static IEnumerable<(string Range, ScoreRow Reconciled, ScoreRow Alone)> ScoresOf(Contest contest)
    {
        CaseTable data = contest.Table;
        (ScoredForecast[] Reconciled, ScoredForecast[] Alone)[] origins = Cores.Map(
            [.. (contest with { OriginCount = Origins }).Origins.Distinct()],
            origin => ScoredOn(WithoutTotal(data, origin), origin, contest.Horizon)
        );
        ScoredForecast[] alone = [.. origins.SelectMany(origin => origin.Alone)];
        foreach (var range in origins.SelectMany(origin => origin.Reconciled).GroupBy(contest.RangeOf))
        {
            ScoredForecast[] same = Array.FindAll(alone, forecast => contest.RangeOf(forecast) == range.Key);
            yield return (range.Key, Cells.Over([.. range], same), Cells.Over(same, same));
        }
    }

    private static CaseTable WithoutTotal(CaseTable data, DateOnly origin)
    {
        int total = Panel.KnownOn(data.AllFeeds, origin).Total;
        CaseFeed[] parts = [.. data.AllFeeds.Where((_, place) => place != total)];
        return data with { Feeds = parts, AllFeeds = parts };
    }

    /// <summary>None where `forecast` would add no sum.</summary>
    private static (ScoredForecast[] Reconciled, ScoredForecast[] Alone) ScoredOn(
        CaseTable data,
        DateOnly origin,
        Horizon horizon
    )
    {
        var lineup = Lineup.Of(data, origin);
        var choice = new SubjectChoice(data, lineup.Rows.Reported, horizon);
        if (choice.Guess().Kind != SubjectKind.Sum)
        {
            return ([], []);
        }

        var sum = new AddedSum(data, lineup.Rows, choice.PartsOfSum(isAskedFor: false)!);
        Outlook outlook = Route.Forecast(
            Forecasts.Pretrained,
            lineup.With(sum, isChosen: true),
            horizon,
            Populations.None
        );
        var truth = new Truth([sum.Outcome()]);
        return (Scored(outlook.Sum!), Scored(outlook.Reconciliation!.Sums.Own[lineup.SumPlace]));

        ScoredForecast[] Scored(PlaceOutlook place) => ScoredForecast.All(outlook.ForecastsOf(place), truth);
    }
}
