using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Tables;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>A trained model. Once saved, its path serves as a model's name in any job.</summary>
public sealed class TrainingResult
{
    internal TrainingResult(TrainingRun run) => Run = run;

    /// <summary>The last date in its training data. A fair backtest starts later.</summary>
    public DateOnly TrainedUntil => Run.Network.TrainedUntil!.Value;

    /// <summary>The columns member, step, training_loss and validation_loss.</summary>
    public DataFrame Curve => field ??= CurveTable.Columns.Frame(Run.Curve);

    internal TrainingRun Run { get; }

    /// <summary>Writes the model file, and its training curve as PATH.curve.csv and PATH.report.html.</summary>
    /// <param name="path">The model file.</param>
    public void Save(string path)
    {
        using var folder = new OutputFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        string name = Path.GetFileName(path);
        folder.Write(name + ".curve.csv", writer => CurveTable.Columns.Write(writer, Run.Curve));
        folder.Write(name + ".report.html", TrainingReport.Build(name, Run.Curve).ToString());
        folder.WriteBytes(name, stream => stream.Write(Run.Network.ToBytes()));
        folder.Commit();
    }
}
