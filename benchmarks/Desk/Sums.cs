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
            ("Test", Splits.Test),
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
        (ScoredForecast[] Reconciled, ScoredForecast[] Alone)[] origins = Cores.Map(
            (contest with { OriginCount = Origins }).Origins,
            origin => ScoredOn(contest, origin)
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
    private static (ScoredForecast[] Reconciled, ScoredForecast[] Alone) ScoredOn(Contest contest, DateOnly origin)
    {
        CaseTable data = WithoutTotal(contest.Table, origin);
        var lineup = Lineup.Of(data, origin);
        var choice = new SubjectChoice(data, lineup.Rows.Reported, contest.Horizon);
        if (choice.Guess().Kind != SubjectKind.Sum)
        {
            return ([], []);
        }

        var sum = new AddedSum("sum", data, lineup.Rows, choice.PartsOfSum(isAskedFor: false).Places);
        Outlook outlook = Route.Forecast(
            Forecasts.Pretrained,
            lineup.With(sum, isChosen: true),
            contest.Horizon,
            Populations.None
        );
        var truth = new Truth([sum.Outcome()]);
        return (Scored(outlook.Sum!), Scored(outlook.Reconciliation!.Sums.Own[lineup.SumPlace]));

        ScoredForecast[] Scored(PlaceOutlook place) => ScoredForecast.All(outlook.ForecastsOf(place), truth);
    }
}
