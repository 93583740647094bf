using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Tests.Fits;

namespace FudanCcdc.Benchmarks;

/// <summary>How often the weekly warning is right on simulated counts: benchmarks/README.md.</summary>
internal static class Trends
{
    public static IEnumerable<DocTable> Run()
    {
        var warnings = new DocTable(
            "warnings",
            "Noise",
            "One wave: warned weeks",
            "Runs with any warning",
            "Steady at 500: warned weeks",
            "Two waves: warned before the second peak"
        );
        foreach (double noise in (double[])[0.1, 0.2, 0.35])
        {
            (double falseWeeks, double falseRuns, double steadyWeeks, double detected) = TrendSimulations.WarningRates(
                noise
            );
            warnings.Row(
                noise.Percent(),
                falseWeeks.Percent(2),
                falseRuns.Percent(1),
                steadyWeeks.Percent(2),
                detected.Percent(1)
            );
        }

        return [warnings];
    }
}
