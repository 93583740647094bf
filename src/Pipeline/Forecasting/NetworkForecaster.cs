using System.Security.Cryptography;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A trained LSTM ensemble as a forecaster.</summary>
internal sealed class NetworkForecaster(QuantileEnsemble ensemble, ModelDescription description, string? fileHash = null) : IForecaster
{
    private readonly double[] deviates = [.. ensemble.Shape.Levels.Select(level => Quantiles.Deviate(level))];

    public QuantileEnsemble Ensemble => ensemble;

    public ModelDescription Description => description;

    public FeatureSet Features { get; } = description.Settings.Features();

    public DateOnly? TrainedUntil => description.TrainedUntil;

    public string? Sha256 => fileHash ??= Convert.ToHexStringLower(SHA256.HashData(ModelFile.Bytes(this)));

    public Outlook Forecast(History history)
    {
        var window = new Window(history);
        double[] knots = Array.ConvertAll(ensemble.Predict(Features.Compute(window)), value => (double)value);
        return new Outlook(
            [.. Targets.Baselines(window).Select((baseline, target) => Array.ConvertAll(Quantiles.Deviates, deviate =>
                Targets.Decode(Quantiles.Interpolate(deviates, knots.AsSpan(target * deviates.Length, deviates.Length), deviate), baseline)))],
            FromOnePath: false,
            []);
    }
}
