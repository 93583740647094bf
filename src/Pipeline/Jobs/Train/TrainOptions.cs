namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>train</c> job.</summary>
public sealed record TrainOptions
{
    /// <summary>hybrid (the default), control or counts. </summary>
    public string? Model { get; init; }

    /// <summary>A model to fine-tune, with its own settings: pretrained, or a model file's path.</summary>
    public string? Init { get; init; }

    /// <summary>Other measures of the first table's places, which the network learns from as further series.</summary>
    public IReadOnlyList<Signal> Signals { get; init; } = [];

    /// <summary>The path of a table of days off: date, name and optionally location. By default, Christmas.</summary>
    public string? CalendarFile { get; init; }

    /// <summary>
    /// The time in which training is to end. If that cuts it short, the result depends on the machine's speed.
    /// </summary>
    public TimeSpan? Budget { get; init; }

    /// <summary>
    /// A file that keeps the training's state, so that a stopped one goes on. Delete it once the model is saved.
    /// </summary>
    public string? CheckpointFile { get; init; }

    /// <summary>The same seed gives the same model.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The network's size and its epidemiology.</summary>
    public LearningOptions Learning { get; init; } = new();

    /// <summary>What to take from each table. Set its last date to keep later data for a backtest.</summary>
    public ReadOptions Reading { get; init; } = new();
}
