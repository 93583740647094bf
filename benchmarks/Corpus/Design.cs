using FudanCcdc.Benchmarks.Outbreaks;
using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>
/// Networks that train without the design's sources and later years, scored on those: benchmarks/README.md.
/// </summary>
internal static class Design
{
    private const int Seeds = 3;

    /// <summary>Half of each table's usual origins, so that a run takes minutes.</summary>
    private const int Origins = 5;

    private static readonly Lazy<TrainingTable[]> Tables = new(() =>
        TrainingSet.Until(Splits.DesignCutOff, leftOut: Splits.DesignSources.Select(contest => contest.File))
    );

    /// <summary>The hybrid over its control and over the paper's baseline, for each seed.</summary>
    public static IEnumerable<DocTable> Mechanism()
    {
        Losses[] hybrid = OfSeeds(LstmRecipe.Hybrid);
        Losses[] control = OfSeeds(LstmRecipe.Control);
        Losses[] counts = OfSeeds(LstmRecipe.Counts);
        var table = new DocTable("ratios", "Ahead", "`hybrid` / `control`", "`hybrid` / `counts`");
        foreach (string range in hybrid[0].Ranges)
        {
            table.Row(range, Over(control), Over(counts));

            string Over(Losses[] others)
            {
                double[] bySeed = [.. hybrid.Zip(others, (own, other) => own.Over(other, range))];
                return $"{bySeed.GeometricMean().Fixed(3)} ({bySeed.Min().Fixed(3)}–{bySeed.Max().Fixed(3)})";
            }
        }

        yield return table;

        static Losses[] OfSeeds(LstmRecipe recipe)
        {
            LstmModel model = Small(recipe);
            return [.. Enumerable.Range(1, Seeds).Select(seed => Losses.Of(model.Train(Tables.Value, seed).Network))];
        }
    }

    /// <summary>What each step after the network is worth.</summary>
    public static IEnumerable<DocTable> Steps()
    {
        LstmForecaster network = Small(LstmRecipe.Hybrid).Train(Tables.Value, seed: 1).Network;
        Losses whole = Losses.Of(network);
        Losses unadapted = Losses.Of(new(network.Ensemble, network.Description) { Adapts = false });
        Losses uncalibrated = Losses.Of(new(network.Ensemble, network.Description) { Calibrates = false });
        var table = new DocTable("ratios", "Ahead", "With / without adaptation", "With / without calibration");
        foreach (string range in whole.Ranges)
        {
            table.Row(range, whole.Over(unadapted, range).Fixed(3), whole.Over(uncalibrated, range).Fixed(3));
        }

        yield return table;
    }

    private static LstmModel Small(LstmRecipe recipe) =>
        new(recipe with { Members = 2, MostBatches = 2000, Lessons = 3000 }, RunLog.Silent);

    /// <summary>A network's total log WIS on each table, by range.</summary>
    private sealed record Losses(ILookup<string, double> ByRange)
    {
        public IEnumerable<string> Ranges => ByRange.Select(range => range.Key);

        public static Losses Of(LstmForecaster network)
        {
            var model = new ReadyModel(network.RecipeName, network);
            IEnumerable<(string Range, double Loss)> ofTables =
                from whole in Splits.DesignSources.Concat(Splits.DesignYears)
                let contest = whole with
                {
                    OriginCount = Origins,
                }
                from range in Forecasts
                    .Scored(model, contest.Table, contest.Origins, contest.Horizon)
                    .GroupBy(contest.RangeOf)
                select (range.Key, range.Sum(forecast => forecast.LogScore.Total));
            (string, double) ofOutbreaks = (
                "Outbreaks, weeks 1 to 4",
                OutbreakForecasts.Loss(Outbreak.Published(), model)
            );
            return new Losses(ofTables.Append(ofOutbreaks).ToLookup(one => one.Item1, one => one.Item2));
        }

        /// <summary>The geometric mean over the tables.</summary>
        public double Over(Losses other, string range) =>
            ByRange[range].Zip(other.ByRange[range], (own, theirs) => own / theirs).GeometricMean();
    }
}
