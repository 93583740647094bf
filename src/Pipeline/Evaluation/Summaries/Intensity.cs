using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>
/// How a week or a month ranks among the peaks of earlier seasons. The levels are those of the moving epidemic method
/// (Vega et al. 2015), set as Bracher and Littek (2024) advise: from the log of one peak a season, with Student's t for
/// so small a sample. Values are in the file's own unit.
/// </summary>
/// <param name="Thresholds">Where each level but the lowest begins; empty if earlier seasons are too few or too unlike.</param>
/// <param name="Seasons">The earlier seasons that they rest on.</param>
/// <param name="LeftOut">Those that had no epidemic.</param>
/// <param name="Record">The highest of their peaks; NaN if there is none.</param>
/// <param name="Highest">This season's highest period so far; NaN if it has none.</param>
/// <param name="HighestEnd">That period's last day; null if the season has had no case.</param>
/// <param name="IsSeasonal">False if the counts show no season, and years stand in for seasons.</param>
internal sealed record Intensity(
    double[] Thresholds,
    int Seasons,
    int LeftOut,
    double Record,
    double Highest,
    DateOnly? HighestEnd,
    bool IsSeasonal
)
{
    public const int FewestSeasons = 2;

    /// <summary>The level of a value under the epidemic threshold.</summary>
    public const string Baseline = "baseline";

    /// <summary>With fewer earlier seasons, the missing ones are taken to differ by <see cref="UsualDeviation"/>.</summary>
    public const int SeasonsOfAFirmScale = 5;

    /// <summary>The SD of the log of a place's peaks: the root mean square over 21 diseases of the design tables.</summary>
    private const double UsualDeviation = 0.5;

    /// <summary>From so few, a medium level that spans more than this factor would call even a record medium.</summary>
    private const double WidestRoughLevel = 20;

    /// <summary>A peak under this share of the median one, as flu's in 2020-21, would stretch every level.</summary>
    private const double LeastShareOfMedian = 0.1;

    /// <summary>Values in the file's unit have six digits.</summary>
    private const double Rounding = 1e-5;

    /// <summary>The share of seasons that should peak under each threshold.</summary>
    private static readonly double[] Chances = [0.4, 0.9, 0.975];

    public static string[] Names { get; } = ["low", "medium", "high", "very high"];

    /// <summary>
    /// The highest period of earlier seasons, however little of them is known. Without seasons, of all before the
    /// latest.
    /// </summary>
    public double HighestBefore { get; init; } = double.NaN;

    /// <summary>Above this an epidemic is on; NaN if the earlier seasons give none.</summary>
    public double Epidemic { get; init; } = double.NaN;

    /// <summary>The same as a count.</summary>
    public double EpidemicCount { get; init; } = double.NaN;

    /// <summary>What its stretches of a year are called.</summary>
    public string SeasonName => IsSeasonal ? "season" : "year";

    /// <param name="seasons">As counts.</param>
    /// <param name="output">Turns a period's count into the file's unit.</param>
    public static Intensity Of(PastSeasons seasons, Func<double, double> output)
    {
        double[] all = [.. seasons.EarlierPeaks()];
        double least = LeastShareOfMedian * all.Median();
        double[] peaks = Array.FindAll(all, peak => peak > 0 && peak >= least);

        double[] own = seasons.Counts[0];
        double highest = PastSeasons.Highest(own);
        double[] thresholds = TellingThresholds(peaks);
        double[][] epidemics =
        [
            .. seasons.EarlierSeasons().Where(season => peaks.Contains(PastSeasons.Highest(season))),
        ];
        double epidemic = seasons.IsSeasonal ? Onset.ThresholdOf(epidemics, seasons.Period) : double.NaN;

        // Where the weeks before an epidemic reach a medium peak, they tell nothing apart.
        epidemic = epidemic >= thresholds.FirstOrDefault(double.PositiveInfinity) ? double.NaN : epidemic;
        return new Intensity(
            Array.ConvertAll(thresholds, count => output(count)),
            peaks.Length,
            all.Length - peaks.Length,
            output(PastSeasons.Highest(peaks)),
            output(highest),
            highest > 0 ? seasons.Period.EndOf(seasons.First, Array.IndexOf(own, highest)) : null,
            seasons.IsSeasonal
        )
        {
            Epidemic = output(epidemic),
            EpidemicCount = epidemic,
            HighestBefore = output(
                PastSeasons.Highest([
                    .. seasons.Counts.Skip(1).SelectMany(season => season),
                    .. seasons.IsSeasonal ? [] : own.Where(double.IsFinite).SkipLast(1),
                ])
            ),
        };
    }

    /// <summary>exp(mean + t · SD · √(1 + 1/m)) of m log peaks: quantiles of the next season's peak.</summary>
    /// <param name="peaks">Of earlier seasons.</param>
    /// <param name="fewestSeasons">The SD is made up to so many with usual ones.</param>
    public static double[] ThresholdsOf(double[] peaks, int fewestSeasons = SeasonsOfAFirmScale)
    {
        (double mean, double deviation) = peaks.Select(peak => Math.Log(peak)).MeanStandardDeviation();

        int lacking = Math.Max(0, fewestSeasons - peaks.Length);
        int freedom = peaks.Length - 1 + lacking;
        deviation = Math.Sqrt(
            double.Lerp(deviation * deviation, UsualDeviation * UsualDeviation, (double)lacking / freedom)
        );

        // Peaks that happen to be equal still differ by their counting noise.
        double countingNoise = Math.Exp(-mean / 2);
        double spread = Math.Max(deviation, countingNoise) * Math.Sqrt(1 + (1.0 / peaks.Length));
        return Array.ConvertAll(Chances, chance =>
        {
            double t = StudentT.InvCDF(location: 0, scale: 1, freedom, chance);
            return Math.Exp(mean + (spread * t));
        });
    }

    /// <summary>Whether a value is above all that has come before, by more than rounding.</summary>
    public bool IsRecord(double value) => value > (1 + Rounding) * Math.Max(Record, HighestBefore);

    /// <summary>A place in <see cref="Names"/>; null without thresholds.</summary>
    public int? LevelOf(double value) =>
        Thresholds.Length == 0 ? null : Thresholds.Count(threshold => value >= threshold);

    public string? NameOf(double value) =>
        value <= Epidemic ? Baseline
        : LevelOf(value) is int level ? Names[level]
        : null;

    private static double[] TellingThresholds(double[] peaks)
    {
        if (peaks.Length < FewestSeasons)
        {
            return [];
        }

        double[] thresholds = ThresholdsOf(peaks);
        return peaks.Length < SeasonsOfAFirmScale && thresholds[1] > WidestRoughLevel * thresholds[0] ? [] : thresholds;
    }
}
