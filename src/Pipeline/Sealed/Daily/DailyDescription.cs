namespace FudanCcdc.Pipeline.Sealed;

/// <summary>What a model file says about its networks.</summary>
/// <param name="Settings">How they were built and trained.</param>
/// <param name="Features">The input columns of each step.</param>
/// <param name="Scaling">How inputs and targets are scaled.</param>
/// <param name="Range">The inputs that they saw.</param>
/// <param name="Seed">The training seed.</param>
/// <param name="TrainedUntil">The last date in the training data; the least date if none were real.</param>
/// <param name="Examples">How many real windows they were trained on.</param>
internal sealed record DailyDescription(
    DailyRecipe Settings,
    IReadOnlyList<string> Features,
    string Scaling,
    FamiliarRange Range,
    int Seed,
    DateOnly TrainedUntil,
    int Examples
)
{
    /// <summary>
    /// Each window is scaled by its own latest week, so there are no fitted means or variances to store.
    /// </summary>
    public const string LatestWeekScaling = "log-ratio-to-latest-week";

    /// <summary>The range within which inputs are held, if the file gives one.</summary>
    public InputLimits? Limits { get; init; }

    /// <summary>A file that names no method has the proportional one.</summary>
    public CalibrationMethod Calibration { get; init; }

    public static string[] ColumnsOf(FeatureSet features) =>
        [.. features.Blocks.SelectMany(block => block.Columns.Select(column => $"{block.Name}.{column}"))];
}
