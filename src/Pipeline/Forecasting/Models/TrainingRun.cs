using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A trained network and its training curve.</summary>
internal sealed record TrainingRun(Network Network, IReadOnlyList<TrainingPoint> Curve)
{
    public static InputException TooFewReports() =>
        new("the series is too short: it has too few reports to train on. Use --model pretrained.");
}

/// <summary>How a training copes with a user's time.</summary>
/// <param name="Budget">The time in which it is to end; null for no limit.</param>
/// <param name="CheckpointPath">The file that keeps its state, so that a stopped one can go on; null for none.</param>
internal readonly record struct TrainingLimits(TimeSpan? Budget, string? CheckpointPath);
