using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>
/// The default against the released program, on sources that neither has seen: benchmarks/README.md.
/// </summary>
internal static class Release
{
    public static IEnumerable<DocTable> Run()
    {
        var table = new DocTable(
            "ranges",
            "Ahead",
            "Tables",
            "Log WIS / release",
            "Best and worst table",
            "50 % and 95 % cover"
        );
        foreach (
            IGrouping<string, ScoreRow> range in Splits.Test.SelectMany(Score).GroupBy(one => one.Range, one => one.Row)
        )
        {
            double[] ratios = [.. range.Select(row => row.RelativeLogWis.Value)];
            table.Row(
                range.Key,
                $"{ratios.Length}",
                ratios.GeometricMean().Fixed(3),
                $"{ratios.Min().Fixed(2)}, {ratios.Max().Fixed(2)}",
                $"{Cover(Quantiles.Low50)}, {Cover(Quantiles.Low95)}"
            );

            string Cover(int low) => range.Average(row => row.Coverage(low)).Percent(1);
        }

        yield return table;
        yield return ManyPeaks.Run(Splits.Test.Where(contest => contest.Table.Period.IsWeek));
    }

    private static IEnumerable<(string Range, ScoreRow Row)> Score(Contest contest)
    {
        ScoredForecast[] released = ReleasedProgram.Scored(contest);
        return Forecasts
            .Scored(Forecasts.Pretrained, contest.Table, contest.Origins, contest.Horizon)
            .GroupBy(contest.RangeOf)
            .Select(range => (range.Key, Cells.Over([.. range], released)));
    }
}
