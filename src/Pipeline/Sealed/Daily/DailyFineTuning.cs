using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// Trains a daily network onward with early stopping, and then in a short pass that adds the held-out weeks.
/// </summary>
internal static class DailyFineTuning
{
    private const int FewestTrainingDays = 21;
    private const int FewestValidationDays = 3;
    private const int MostValidationDays = 42;

    public static TrainingRun Run(
        DailyForecaster start,
        FeatureSet features,
        IReadOnlyList<Panel> panels,
        int seed,
        RunLog log
    )
    {
        panels = [.. panels.Select(panel => panel.ByDay())];
        History[] histories = [.. panels.SelectMany(panel => panel.Histories)];
        histories.MaxBy(history => history.Length)!.RequireDays(FewestTrainingDays);
        DateOnly last = histories.Where(history => history.Length > 0).Max(history => history.LastDay);
        Example[] real = [.. panels.SelectMany(panel => ExampleBuilder.Real(panel, features, last, log))];

        TrainingOptions options = start.Description.Settings.Options(real.Length, seed);
        (QuantileEnsemble network, TrainingPoint[] curve) = SealedNetwork.Stage(
            log,
            $"Training {start.RecipeName}",
            start.Ensemble,
            HoldOutLastWeeks(real, last),
            options
        );
        var everything = new ChronologicalSplit(real, []);
        var shortPass = options with { Steps = 2 * options.Steps / 5, LearningRate = options.LearningRate / 3 };
        network = SealedNetwork.Stage(log, "Adding the latest weeks", network, everything, shortPass).Network;

        DailyDescription tuned = start.Description with
        {
            Seed = seed,
            TrainedUntil = start.TrainedUntil > last ? start.Description.TrainedUntil : last,
            Examples = real.Length,

            // It has seen its earlier range too, which its file may not give.
            Limits = start.Description.Limits?.Including(InputLimits.Of(real, features.Width)),
            Calibration = CalibrationMethod.Bounded,
        };
        return new TrainingRun(new DailyForecaster(network, tuned, features), curve);
    }

    /// <summary>Holds out the last fifth of the days, within limits.</summary>
    private static ChronologicalSplit HoldOutLastWeeks(Example[] real, DateOnly last)
    {
        int first = real.Select(example => example.Time).DefaultIfEmpty(0).Min();
        int heldOut = Math.Clamp((last.DayNumber - first) / 5, FewestValidationDays, MostValidationDays);
        ChronologicalSplit split = ChronologicalSplit.At(real, Targets.Leads, last.DayNumber - heldOut);
        if (split.Training.Count == 0)
        {
            throw TrainingRun.TooFewReports();
        }

        return split;
    }
}
