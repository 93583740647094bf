namespace FudanCcdc.Pipeline.Pretraining;

/// <summary>
/// Turns a region's smooth curves into the weekly counts that an agency would publish. Every weekly simulator shares
/// it, so that they differ only in their curves. SDs are on the log scale.
/// </summary>
internal static class WeeklyReports
{
    /// <summary>The mean week of a region's typical place, and the SD of places around it.</summary>
    private static readonly Prior MeanCases = Prior.LogUniform(3, 3000);

    private static readonly Prior SizeSpread = Prior.Uniform(0.5, 1.3);

    /// <summary>The same for a sparse region, which has no background.</summary>
    private static readonly Prior SparseCases = Prior.LogUniform(0.3, 50);
    private static readonly Prior SparseSpread = Prior.Uniform(1, 3);

    /// <summary>Cases that come whatever the epidemic does, as a share of the mean week.</summary>
    private static readonly Prior Background = Prior.LogUniform(0.005, 0.4);

    /// <summary>SD of a week's reporting error in a typical place, and how much places differ in it.</summary>
    private static readonly Prior WeeklyNoise = Prior.LogUniform(0.03, 0.3);
    private const double NoiseSpread = 0.35;

    /// <summary>SD of an error that lasts some weeks, in one place and in all of them.</summary>
    private static readonly Prior LastingNoise = Prior.LogUniform(0.03, 0.2);
    private static readonly Prior SharedNoise = Prior.LogUniform(0.01, 0.08);
    private const double NoiseMemoryWeeks = 3;

    /// <summary>Cases come in clusters, so small counts vary by up to this many times Poisson's variance.</summary>
    private static readonly Prior Clustering = Prior.LogUniform(1, 4);

    /// <summary>The chance that a week is far too low or too high, and the SD of that error.</summary>
    private static readonly Prior AccidentChance = Prior.LogUniform(0.001, 0.03);
    private const double AccidentSize = 0.8;
    private const double MissingChance = 0.005;

    /// <summary>The change in reporting in the week after Christmas.</summary>
    private static readonly Prior HolidayEffect = Prior.Uniform(-0.25, 0.15);

    /// <summary>The last day of every simulated series. Only its time of year matters.</summary>
    public static DateOnly LastDay { get; } = new(2005, 12, 31);

    public static LogHistory[] Of(IReadOnlyList<double[]> curves, Random random, bool isSparse = false)
    {
        int weeks = curves[0].Length;
        double meanCases = (isSparse ? SparseCases : MeanCases).Draw(random);
        double sizeSpread = (isSparse ? SparseSpread : SizeSpread).Draw(random);
        double background = isSparse ? 0 : Background.Draw(random);
        double weeklyNoise = WeeklyNoise.Draw(random);
        double lastingNoise = LastingNoise.Draw(random);
        double clustering = Clustering.Draw(random);
        double accidentChance = AccidentChance.Draw(random);
        double holidayEffect = HolidayEffect.Draw(random);
        double[] shared = random.Drift(weeks, SharedNoise.Draw(random), NoiseMemoryWeeks);
        return [.. curves.Select(Report)];

        LogHistory Report(double[] curve)
        {
            double size = meanCases * Math.Exp(random.Gaussian(sizeSpread));
            double noise = weeklyNoise * Math.Exp(random.Gaussian(NoiseSpread));
            double[] lasting = random.Drift(weeks, lastingNoise, NoiseMemoryWeeks);
            double usual = curve.Average() + 1e-30;
            var counts = new double[weeks];
            for (int week = 0; week < weeks; week++)
            {
                double mean = size * ((curve[week] / usual) + background);
                double error = shared[week] + lasting[week] + random.Gaussian(noise);
                error += random.Gaussian(Math.Sqrt((clustering - 1) / (mean + 5)));
                error += random.Chance(accidentChance) ? random.Gaussian(AccidentSize) : 0;
                error += IsHolidayWeek(LastDay.AddDays(7 * (week + 1 - weeks))) ? holidayEffect : 0;
                counts[week] = random.Chance(MissingChance) ? double.NaN : random.Cases(mean * Math.Exp(error));
            }

            return LogHistory.OfWeeks(LastDay, counts);
        }
    }

    private static bool IsHolidayWeek(DateOnly end) => end is { Month: 12, Day: >= 27 } or { Month: 1, Day: <= 2 };
}
