using FudanCcdc.Learning.Storage;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A trained LSTM ensemble, which a model file can hold.</summary>
internal abstract class Network : IForecaster
{
    /// <summary>hybrid, control or counts.</summary>
    public abstract string RecipeName { get; }

    /// <summary>How many real windows it was trained on.</summary>
    public abstract int Examples { get; }

    public abstract DateOnly? TrainedUntil { get; }

    public abstract string Sha256 { get; }

    /// <summary>Whether it forecasts months, and weeks past the first few.</summary>
    public virtual bool ReachesYear => false;

    /// <summary>The baseline takes the counts as they are reported.</summary>
    public bool IsBaseline => RecipeName == LstmRecipe.Counts.Name;

    public static string Hash(byte[] file) => Hashes.Hex(file);

    public abstract Func<int, Prospect> Prepare(Panel panel, Reach reach);

    /// <summary>Its model file.</summary>
    public abstract byte[] ToBytes();

    /// <summary>Trains it onward, with its own settings.</summary>
    public abstract TrainingRun FineTune(IReadOnlyList<Panel> panels, int seed, TrainingLimits limits, RunLog log);
}
