using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>What the networks that train on real tables and simulations at once have in common.</summary>
internal static class TrainingMix
{
    /// <summary>Few examples are each seen about this many times.</summary>
    private const int Passes = 10;
    private const int FewestSteps = 60;

    /// <summary>Fine-tuning takes this share of the steps, at this share of the learning rate.</summary>
    private const double FineTuningShare = 0.2;

    /// <summary>The examples with weights that add up to a total.</summary>
    public static IEnumerable<Example> Weighing(Example[] examples, double total)
    {
        double factor = total / examples.Sum(example => (double)example.Weight);
        return examples.Select(example => example with { Weight = (float)(example.Weight * factor) });
    }

    /// <summary>
    /// A recipe's longest training, cut down for few examples or for a network that is trained already.
    /// </summary>
    public static TrainingOptions Fitted(TrainingOptions longest, int examples, Network? startFrom)
    {
        int steps = Math.Min(Math.Max(Passes * examples / longest.BatchSize, FewestSteps), longest.Steps);
        double share = startFrom is null ? 1 : FineTuningShare;
        return longest with { Steps = (int)Math.Ceiling(share * steps), LearningRate = share * longest.LearningRate };
    }

    /// <summary>The last date that a network has learnt from; null for simulations alone.</summary>
    public static DateOnly? LastDay(IReadOnlyList<Panel> panels, Network? startFrom) =>
        panels
            .SelectMany(panel => panel.Histories)
            .Where(history => history.Length > 0)
            .Select(history => (DateOnly?)history.LastDay)
            .Append(startFrom?.TrainedUntil)
            .Max();
}
