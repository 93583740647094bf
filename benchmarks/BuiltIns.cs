using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks;

/// <summary>
/// Rebuilds the generations in models/. Each goes on from the one before it, with the tables of its own date.
/// </summary>
internal static class BuiltIns
{
    /// <summary>
    /// A built-in model is trained once and used for long, so it has more lessons and batches than a user's.
    /// </summary>
    private static readonly LstmRecipe Recipe = LstmRecipe.Hybrid with { Lessons = 10_000, MostBatches = 4500 };

    public static void Run()
    {
        var model = new LstmModel(Recipe, RunLog.Silent);
        LstmForecaster? network = null;
        foreach ((int generation, DateOnly? cutOff) in BuiltInModels.CutOffs.Index())
        {
            TrainingTable[] tables = cutOff is DateOnly last ? TrainingSet.Until(last, leftOut: []) : [];
            network = model.Train(tables, seed: generation + 1, startFrom: network).Network;
            string name = "models/" + BuiltInModels.FileName(cutOff);
            WholeFile.Write(Paths.InRepository(name), file => file.Write(network.ToBytes()));
            Console.WriteLine($"Wrote {name}, from {network.Description.Examples:N0} real windows.");
        }
    }
}
