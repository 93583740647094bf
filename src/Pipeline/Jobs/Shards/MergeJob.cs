using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>merge</c> job: shards become the files that a single run would have written.</summary>
internal static class MergeJob
{
    public static ForecastSummary Forecasts(ShardSet shards, string outputFolder)
    {
        ForecastSummary[] parts = [.. shards.Details(ShardJson.Default.ForecastSummary)];
        ForecastSummary whole = parts[0] with
        {
            Locations = [.. parts.SelectMany(part => part.Locations)],
            IsShard = false,
        };
        using var folder = new OutputFolder(outputFolder);
        folder.WriteBytes(OutputFolder.ForecastName, table => Join(shards, OutputFolder.ForecastName, table));
        folder.WriteBytes(ForecastResult.NowcastName, table => Join(shards, ForecastResult.NowcastName, table));
        SummaryTables.Write(folder, whole);
        if (File.Exists(Path.Combine(shards.Folders[0], ForecastResult.SamplesName)))
        {
            folder.WriteBytes(ForecastResult.SamplesName, table => Join(shards, ForecastResult.SamplesName, table));
        }

        folder.Write("report.html", ForecastReport.Build(whole).ToString());
        folder.Commit(shards.Record);
        return whole;
    }

    public static ComparisonResult Comparisons(ShardSet shards, string outputFolder, RunLog log)
    {
        ComparisonShard[] parts = [.. shards.Details(ShardJson.Default.ComparisonShard)];
        IEnumerable<FinishedPiece> pieces = parts
            .Zip(shards.Folders)
            .SelectMany(shard => shard.First.ReadPieces(shard.Second));
        var result = new ComparisonResult(parts[0].Assemble(pieces, log), shards.Record, checkpoints: null);
        result.Save(outputFolder);
        return result;
    }

    /// <summary>Copies each shard's table in turn, with the header of the first alone.</summary>
    private static void Join(ShardSet shards, string name, Stream joined)
    {
        foreach ((int index, string shard) in shards.Folders.Index())
        {
            string path = Path.Combine(shard, name);
            using FileStream part = File.OpenRead(path);
            part.Position = index == 0 ? 0 : File.ReadLines(path).First().Length + 1;
            part.CopyTo(joined);
        }
    }
}
