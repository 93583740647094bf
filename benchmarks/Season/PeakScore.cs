using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Hubs;

namespace FudanCcdc.Benchmarks.Season;

/// <summary>The log WIS of a peak's height, and the ranked probability score of its week, in weeks.</summary>
internal sealed record PeakScore(double Height, bool IsCovered, double Week)
{
    /// <param name="heights">The 23 quantiles.</param>
    /// <param name="chances">Of each week.</param>
    /// <param name="truth">Each week's count.</param>
    public static PeakScore Of(double[] heights, double[] chances, double[] truth)
    {
        var height = new ScoredForecast(default, heights, SeasonPeak.Height(truth));
        double ranked = ScoredForecast.OfPmf(default, chances, WeekOf(truth)).Rps;
        return new PeakScore(height.LogScore.Total, height.Covers(Quantiles.Low95), ranked);
    }

    /// <summary>From paths over the same weeks, as a hub's file is made.</summary>
    public static PeakScore Of(double[][] paths, double[] truth) =>
        Of(
            DrawQuantiles.Of(Array.ConvertAll(paths, SeasonPeak.Height)),
            Array.ConvertAll(SeasonPeak.Tally(paths), tally => tally / paths.Length),
            truth
        );

    public static int WeekOf(double[] truth) => Array.IndexOf(truth, SeasonPeak.Height(truth));
}
