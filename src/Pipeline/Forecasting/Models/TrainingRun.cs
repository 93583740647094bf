using System.Collections.Concurrent;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A trained network and its training curve.</summary>
internal sealed record TrainingRun(Network Network, IReadOnlyList<TrainingPoint> Curve)
{
    private const int ChecksOfEachMember = 11;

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

    public static InputException TooFewReports() =>
        new("the series is too short: it has too few reports to train on. Use --model pretrained.");
}
