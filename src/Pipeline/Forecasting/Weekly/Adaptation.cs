using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Tunes a network's last layers on the past of the file being forecast. From a few seasons it would learn their
/// accidents, so the tuning starts at two years and reaches half its strength at six.
/// </summary>
internal static class Adaptation
{
    private const int FewestWeeks = 104;
    private const double HalfwayWeeks = 320;
    private const double Steepness = 4;

    private const int Examples = 2000;
    private const int Steps = 60;
    private const int BatchSize = 64;
    private const double FullLearningRate = 0.002;

    /// <summary>An example this many days old counts half.</summary>
    private const double HalfLifeDays = 1500;

    /// <summary>Only the largest places are learnt from, so that the work does not grow with the file.</summary>
    private const int MostPlaces = 100;

    public static QuantileEnsemble Apply(
        QuantileEnsemble ensemble,
        WeeklyFeatures features,
        IReadOnlyList<LogHistory> all
    )
    {
        LogHistory[] places =
        [
            .. all.OrderByDescending(place => Repairs.Total(place.Counts.Span).Sum).Take(MostPlaces),
        ];
        int weeks = places.Select(place => Repairs.Total(place.Counts.Span).Known).DefaultIfEmpty(0).Max();
        if (weeks < FewestWeeks)
        {
            return ensemble;
        }

        const int Parts = 4;
        var cutter = new WeeklyExamples(features) { Varied = false };
        Example[] examples =
        [
            .. Cores
                .Map([.. Enumerable.Range(0, Parts)], part => cutter.Draw(places, Examples / Parts, part))
                .SelectMany(part => part),
        ];
        if (examples.Length == 0)
        {
            return ensemble;
        }

        int last = examples.Max(example => example.Time);
        TrainingOptions options = WeeklyRecipe.Options(Steps, seed: 1) with
        {
            BatchSize = BatchSize,
            LearningRate = FullLearningRate / (1 + Math.Pow(HalfwayWeeks / weeks, Steepness)),
        };
        return HeadTuner.Tune(ensemble, Array.ConvertAll(examples, Discounted), options);

        Example Discounted(Example example) =>
            example with
            {
                Weight = example.Weight * (float)Math.Pow(0.5, (last - example.Time) / HalfLifeDays),
            };
    }
}
