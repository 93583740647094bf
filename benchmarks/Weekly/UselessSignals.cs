using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks.Weekly;

/// <summary>What a signal costs that says nothing of the counts: benchmarks/README.md.</summary>
internal static class UselessSignals
{
    public static IEnumerable<DocTable> Run()
    {
        ReadyModel model = new ModelCatalogue(RunLog.Silent) { Period = Period.Week }
            .Find(ModelCatalogue.Pretrained)
            .Prepare([], seed: 1);
        var table = new DocTable("costs", "Season", "Pure noise", "The other hub's disease", "RSV");
        foreach (HubSeason season in HubSeason.All)
        {
            ScoredForecast[] plain = season.Score(model);
            CaseTable[] signals =
            [
                Noise(season.Signal),
                Visits(season.Disease == "flu" ? "covid" : "flu"),
                Visits("rsv"),
            ];
            table.Row([
                season.Name,
                .. signals.Select(signal =>
                    Cells.Over(season.Score(model, signal), plain).RelativeLogWis.Value.Fixed(3)
                ),
            ]);
        }

        yield return table;
    }

    public static CaseTable Visits(string disease) => SharedTables.Read($"signals/{disease}_ed_visits.csv");

    private static CaseTable Noise(CaseTable like)
    {
        var random = new Random(1);
        CaseFeed[] feeds =
        [
            .. like.Feeds.Select(feed => new CaseFeed(
                feed.Latest with
                {
                    Counts = Array.ConvertAll(feed.Latest.Counts.ToArray(), _ => 1 + random.NextDouble()),
                }
            )),
        ];
        return new CaseTable("noise", "", feeds, "");
    }
}
