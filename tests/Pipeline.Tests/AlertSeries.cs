using MathNet.Numerics.Distributions;

namespace FudanCcdc.Pipeline.Tests;

/// <summary>A weekly series with one outbreak added to its last weeks, as in Noufaily et al. (2013).</summary>
/// <param name="Counts">With the outbreak.</param>
/// <param name="Outbreak">Its weeks; none if it had no case.</param>
internal sealed record AlertSeries(double[] Counts, int[] Outbreak)
{
    public const int WeeksJudged = 49;

    private const int Weeks = 624;
    private const int FirstPastOutbreak = 312;
    private const int PastOutbreaks = 4;
    private const int LargestSize = 10;
    private const double SpreadOfLogDelay = 0.5;

    private static readonly int[] PastSizes = [2, 3, 5, 10];

    /// <summary>θ, β, γ₁, γ₂ and φ.</summary>
    private static readonly (double Level, double Trend, double Cosine, double Sine, double Dispersion)[] Designs =
    [
        (0.1, 0.0025, 0.6, 0.6, 1.5),
        (-2, 0.005, 0.1, 0.3, 2),
        (1.5, 0.003, 0.2, -0.4, 1),
        (0.5, 0.002, 0.5, 0.5, 5),
        (2.5, 0.001, 1, 0.1, 3),
        (3.75, 0.001, 0.1, -0.1, 1.1),
        (5, 0.0001, 0.05, 0.01, 1.2),
    ];

    /// <summary>Each design with and without its trend, and with 0, 1 and 2 harmonics: 42 series.</summary>
    public static IEnumerable<AlertSeries> Simulated(Random random) =>
        from design in Designs
        from trend in (double[])[0, design.Trend]
        from harmonics in Enumerable.Range(0, 3)
        let means = Enumerable
            .Range(1, Weeks)
            .Select(week =>
                Math.Exp(
                    design.Level
                        + (trend * week)
                        + Enumerable
                            .Range(1, harmonics)
                            .Select(wave => Math.SinCos(2 * Math.PI * wave * week / 52))
                            .Sum(angle => (design.Cosine * angle.Cos) + (design.Sine * angle.Sin))
                )
            )
        select Draw([.. means], design.Dispersion, random);

    /// <summary>Adds an outbreak of 1 to 10 SDs to the last weeks of some counts.</summary>
    public static AlertSeries Of(double[] counts, double[] deviations, Random random)
    {
        int start = random.Next(counts.Length - WeeksJudged, counts.Length);
        return new AlertSeries(
            counts,
            AddOutbreak(counts, start, random.Next(1, LargestSize + 1) * deviations[start], random)
        );
    }

    /// <summary>The share of the judged weeks outside any outbreak whose chance is under a limit.</summary>
    public static double FalseAlarms(AlertSeries[] series, double[][] chances, double limit) =>
        QuietChances(series, chances).Average(chance => chance < limit ? 1.0 : 0);

    /// <summary>The share of outbreaks with an alarm in any of their weeks, at the limit that gives so many false ones.</summary>
    public static double Found(AlertSeries[] series, double[][] chances, double falseAlarms)
    {
        double[] quiet = [.. QuietChances(series, chances).Order()];
        double limit = quiet[(int)Math.Round(falseAlarms * quiet.Length)];
        return series
            .Zip(chances)
            .Where(one => one.First.Outbreak.Length > 0)
            .Average(one => one.First.Outbreak.Any(week => one.Second[week - one.First.FirstJudged] < limit) ? 1.0 : 0);
    }

    private int FirstJudged => Counts.Length - WeeksJudged;

    private static IEnumerable<double> QuietChances(AlertSeries[] series, double[][] chances) =>
        series
            .Zip(chances)
            .SelectMany(one =>
                one.Second.Where((_, week) => !one.First.Outbreak.Contains(one.First.FirstJudged + week))
            );

    private static AlertSeries Draw(double[] means, double dispersion, Random random)
    {
        double[] counts = Array.ConvertAll(means, mean =>
            Count(dispersion == 1 ? mean : Gamma.Sample(random, mean / (dispersion - 1), 1 / (dispersion - 1)), random)
        );
        double[] deviations = Array.ConvertAll(means, mean => Math.Sqrt(dispersion * mean));
        for (int past = 0; past < PastOutbreaks; past++)
        {
            int start = random.Next(FirstPastOutbreak, Weeks - WeeksJudged);
            AddOutbreak(counts, start, PastSizes[random.Next(PastSizes.Length)] * deviations[start], random);
        }

        return Of(counts, deviations, random);
    }

    private static double Count(double mean, Random random) => mean > 0 ? Poisson.Sample(random, mean) : 0;

    /// <returns>The weeks from its first case to its last.</returns>
    private static int[] AddOutbreak(double[] counts, int start, double size, Random random)
    {
        int[] weeks =
        [
            .. LogNormal
                .Samples(random, 0, SpreadOfLogDelay)
                .Take((int)Count(size, random))
                .Select(delay => start + (int)delay)
                .Where(week => week < counts.Length),
        ];
        Array.ForEach(weeks, week => counts[week]++);
        return weeks.Length == 0 ? [] : [.. Enumerable.Range(weeks.Min(), weeks.Max() - weeks.Min() + 1)];
    }
}
