using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>What a shard says of a piece, beside the table of its forecasts.</summary>
internal sealed record StoredPiece(PieceLabel Label, Gap[] Gaps);

/// <summary>A part of a comparison, with all that <c>merge</c> needs to score it without the input files.</summary>
internal sealed record ComparisonShard(ComparisonPlan Plan, StoredPiece[] Pieces, CaseSeries[] Outcomes)
{
    public Comparison Assemble(IEnumerable<FinishedPiece> pieces, RunLog log) =>
        Comparison.Assemble(Plan, pieces, Array.ConvertAll(Outcomes, series => new CaseFeed(series)), log);

    public IEnumerable<FinishedPiece> ReadPieces(string folder)
    {
        foreach ((PieceLabel label, Gap[] gaps) in Pieces)
        {
            QuantileForecast[] forecasts = ForecastTable.Read(Path.Combine(folder, FileOf(label)));
            yield return new FinishedPiece(label, new PieceResult(forecasts, gaps));
        }
    }

    public void Write(string outputFolder, IEnumerable<FinishedPiece> pieces, JsonObject record)
    {
        using var folder = new OutputFolder(outputFolder);
        foreach (FinishedPiece piece in pieces)
        {
            folder.Write(FileOf(piece.Label), writer => ForecastTable.Write(writer, piece.Result.Forecasts));
        }

        folder.WriteBytes(Shard.DetailsName, stream =>
            JsonSerializer.Serialize(stream, this, ShardJson.Default.ComparisonShard)
        );
        folder.Commit(record);
    }

    private static string FileOf(PieceLabel piece) => $"pieces/{piece.Order}.csv";
}
