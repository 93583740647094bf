using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Reports;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>
/// Loading the chart library and building the grid of chains take as long as reading a file, which uses one core. They
/// can use another meanwhile.
/// </summary>
internal static class WarmUp
{
    /// <summary>A failure here is ignored, since the real use will meet it again.</summary>
    public static void Start() =>
        _ = Task.Run(() =>
        {
            double[] counts = [.. Enumerable.Range(1, 20).Select(day => (double)day)];
            var feed = new CaseFeed(new CaseSeries("", new DateOnly(2000, 1, 1), counts));
            RecentChains.Check(History.KnownOn(feed, DateOnly.MaxValue));
            ChartSvg.Draw(
                new Chart("", "")
                    .Band("", Palette.Blue, 1, counts, counts, counts)
                    .Add(Mark.Dots, "", Palette.Ink, counts, counts),
                ""
            );
        });
}
