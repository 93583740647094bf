using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// Fits a network to the past of the file being forecast. Its
/// last layers would learn the accidents of a few seasons, so their tuning starts at two years and reaches half its
/// strength at six.
/// </summary>
internal sealed class Adaptation
{
    private const int FewestWeeks = 104;
    private const double HalfwayWeeks = 320;
    private const double Steepness = 4;
    private const int Examples = 2000;
    private const double LeastEffort = 0.3;
    private const int Steps = 60;
    private const int BatchSize = 64;
    private const double FullLearningRate = 0.002;

    /// <summary>An example this many days old counts half.</summary>
    private const double HalfLifeDays = 1500;

    /// <summary>Only the largest places are learnt from, so that the work does not grow with the file.</summary>
    private const int MostPlaces = 100;

    private readonly WeeklyFeatures features;
    private readonly LogHistory[] places;
    private readonly int weeks;

    public Adaptation(WeeklyFeatures features, IReadOnlyList<LogHistory> all)
    {
        this.features = features;
        places =
        [
            .. all.Where(place => place.Length > 0)
                .OrderByDescending(place => Repairs.Total(place.Counts.Span).Sum)
                .Take(MostPlaces),
        ];
        weeks = places.Select(place => Repairs.Total(place.Counts.Span).Known).DefaultIfEmpty(0).Max();
    }

    /// <summary>From 0 for a new file to 1 for a very long one.</summary>
    public double Strength => 1 / (1 + Math.Pow(HalfwayWeeks / weeks, Steepness));

    /// <summary>The share of the examples and steps that is used. Weak tuning takes fewer and longer steps.</summary>
    private double Effort => Math.Clamp(Strength, LeastEffort, 1);

    private Example[] Past => field ??= Draw((int)(Effort * Examples));

    public QuantileEnsemble Tune(QuantileEnsemble ensemble)
    {
        TrainingOptions options = WeeklyRecipe.Options((int)(Effort * Steps), seed: 1) with
        {
            BatchSize = BatchSize,
            LearningRate = FullLearningRate * Strength / Effort,
        };
        return weeks < FewestWeeks || Past.Length == 0 ? ensemble : HeadTuner.Tune(ensemble, Past, options);
    }

    private Example[] Draw(int count)
    {
        const int Parts = 4;
        var cutter = new WeeklyExamples(features) { Varied = false };
        Example[] examples =
        [
            .. Cores
                .Map([.. Enumerable.Range(0, Parts)], part => cutter.Draw(places, count / Parts, part))
                .SelectMany(part => part),
        ];
        int last = examples.Select(example => example.Time).DefaultIfEmpty().Max();
        return Array.ConvertAll(examples, example =>
            example with
            {
                Weight = example.Weight * (float)Math.Pow(0.5, (last - example.Time) / HalfLifeDays),
            }
        );
    }
}
