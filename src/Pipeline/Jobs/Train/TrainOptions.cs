namespace FudanCcdc.Pipeline;

/// <summary>Settings of the <c>train</c> job.</summary>
public sealed record TrainOptions
{
    /// <summary>hybrid (the default), control or counts. It is weekly if the first table is.</summary>
    public string? Model { get; init; }

    /// <summary>A model to fine-tune, with its own settings: pretrained, or a model file's path.</summary>
    public string? Init { get; init; }

    /// <summary>Other measures of the first table's places, which the network learns from as further series.</summary>
    public IReadOnlyList<Signal> Signals { get; init; } = [];

    /// <summary>The same seed gives the same model.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The network's size and its epidemiology.</summary>
    public LearningOptions Learning { get; init; } = new();

    /// <summary>What to take from each table. Set its last date to keep later data for a backtest.</summary>
    public ReadOptions Reading { get; init; } = new();
}
