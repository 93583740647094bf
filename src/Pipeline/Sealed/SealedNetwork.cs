using System.Collections.Concurrent;
using System.Text.Json.Serialization;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Storage;
using FudanCcdc.Learning.Training;
using FudanCcdc.Mechanistic.Kernels;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>What a model file keeps of how a daily or weekly network was built.</summary>
/// <param name="Name">hybrid, control or counts.</param>
/// <param name="Inputs">The names of its feature blocks.</param>
internal abstract record Recipe(string Name, IReadOnlyList<string> Inputs)
{
    [JsonRequired]
    public IReadOnlyList<double> Incubation { get; init; } = DelayKernel.TaiwanIncubation.Weights;

    [JsonRequired]
    public int Members { get; init; } = 4;

    protected NonlocalFitOptions FitOptions() => new() { Incubation = DelayKernel.FromWeights(Incubation) };
}

/// <summary>A network of model format 1, 2 or 3. It can be opened, run and fine-tuned, and no new one is made.</summary>
internal abstract class SealedNetwork(QuantileEnsemble ensemble, string? fileHash) : Network
{
    private const int ChecksOfEachMember = 11;

    /// <summary>Few examples are each seen about this many times.</summary>
    private const int Passes = 10;
    private const int FewestSteps = 60;

    /// <summary>Fine-tuning takes this share of a training's steps, at this share of its learning rate.</summary>
    private const double FineTuningShare = 0.2;

    private readonly double[] deviates = [.. ensemble.Shape.Levels.Select(level => Quantiles.Deviate(level))];

    public QuantileEnsemble Ensemble => ensemble;

    /// <summary>Its description, as a model file holds it.</summary>
    public abstract JsonElement Header { get; }

    public override string Sha256 => fileHash ??= Hash(ToBytes());

    /// <summary>One stage of training, as a task in the log.</summary>
    public static (QuantileEnsemble Network, TrainingPoint[] Curve) Stage(
        RunLog log,
        string task,
        QuantileEnsemble start,
        ChronologicalSplit data,
        TrainingOptions options
    )
    {
        var curve = new ConcurrentBag<TrainingPoint>();
        QuantileEnsemble trained = log.Track(task, ChecksOfEachMember * start.Members.Count, advance =>
            Trainer.Train(start, data, options, point =>
            {
                curve.Add(point);
                advance();
            })
        );
        return (trained, [.. curve.OrderBy(point => (point.Member, point.Step))]);
    }

    public override byte[] ToBytes() => EnsembleFile.Write(ensemble, Header);

    /// <summary>One target's 23 quantiles, from the levels that the ensemble gave for all targets.</summary>
    public double[] QuantilesOf(float[] prediction, int target)
    {
        Span<double> knots = stackalloc double[deviates.Length];
        for (int knot = 0; knot < knots.Length; knot++)
        {
            knots[knot] = prediction[(target * knots.Length) + knot];
        }

        var quantiles = new double[Quantiles.Count];
        for (int level = 0; level < quantiles.Length; level++)
        {
            quantiles[level] = Quantiles.Interpolate(deviates, knots, Quantiles.Deviates[level]);
        }

        return quantiles;
    }

    /// <summary>A short training onward, on the user's examples alone.</summary>
    protected (QuantileEnsemble Network, TrainingPoint[] Curve) TrainOnward(
        Example[] examples,
        TrainingOptions longest,
        RunLog log
    )
    {
        if (examples.Length == 0)
        {
            throw TrainingRun.TooFewReports();
        }

        int steps = Math.Min(Math.Max(Passes * examples.Length / longest.BatchSize, FewestSteps), longest.Steps);
        TrainingOptions options = longest with
        {
            Steps = (int)Math.Ceiling(FineTuningShare * steps),
            LearningRate = FineTuningShare * longest.LearningRate,
        };
        return Stage(log, $"Training {RecipeName}", ensemble, new ChronologicalSplit(examples, []), options);
    }

    /// <summary>The last date that it will have learnt from.</summary>
    protected DateOnly? LastDayWith(IReadOnlyList<Panel> panels) =>
        panels
            .SelectMany(panel => panel.Histories)
            .Where(history => history.Length > 0)
            .Select(history => (DateOnly?)history.LastDay)
            .Append(TrainedUntil)
            .Max();
}
