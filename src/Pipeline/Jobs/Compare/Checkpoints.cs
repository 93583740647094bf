using System.Text;
using FudanCcdc.Learning.Storage;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>
/// Finished pieces of a backtest, kept so that an interrupted run resumes. They are filed under a hash of the run's
/// record (version, inputs, models and settings), so that no other run can pick them up.
/// </summary>
internal sealed class Checkpoints(string outputFolder, string record, RunLog log)
{
    private readonly string folder = Path.Combine(
        outputFolder,
        ".checkpoints-" + Hashes.Hex(Encoding.UTF8.GetBytes(record))[..16]
    );

    public PieceResult Resume(Piece piece, Func<PieceResult> compute)
    {
        string forecastsPath = Path.Combine(folder, piece.Name + ".csv");
        string gapsPath = Path.Combine(folder, piece.Name + ".gaps.json");
        if (File.Exists(forecastsPath) && File.Exists(gapsPath))
        {
            log.Note($"Resuming: {piece.Name} is already done.");
            Gap[] gaps = JsonSerializer.Deserialize(File.ReadAllBytes(gapsPath), ShardJson.Default.Gaps)!;
            return new PieceResult(ForecastTable.Read(forecastsPath), gaps);
        }

        PieceResult result = compute();
        WholeFile.WriteText(gapsPath, writer =>
            writer.Write(JsonSerializer.Serialize(result.Gaps, ShardJson.Default.Gaps))
        );
        WholeFile.WriteText(forecastsPath, writer => ForecastTable.Write(writer, result.Forecasts));
        return result;
    }

    /// <summary>Call once the results are written.</summary>
    public void Clear()
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
