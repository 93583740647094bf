using FudanCcdc.Benchmarks.Weekly;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks;

/// <summary>Rebuilds the files in models/: the daily ones, the weekly ones, or by default both.</summary>
internal static class BuiltIns
{
    /// <summary>A built-in weekly model is trained once and used for long, so it averages more networks.</summary>
    public const int WeeklyMembers = 8;

    public static void Run(string[] parts)
    {
        if (parts is [] or ["weekly"])
        {
            var weekly = new WeeklyModel(WeeklyRecipe.Hybrid with { Members = WeeklyMembers }, RunLog.Silent);
            foreach (DateOnly? cutOff in BuiltInModels.WeeklyCutOffs)
            {
                Save(
                    weekly.Train(cutOff is DateOnly last ? TrainingTables.Until(last) : [], seed: 1),
                    weekly: true,
                    cutOff
                );
            }
        }

        if (parts is [] or ["daily"])
        {
            var daily = new DailyModel(DailyRecipe.Hybrid, RunLog.Silent);
            foreach (DateOnly? cutOff in BuiltInModels.DailyCutOffs)
            {
                Save(daily.Train(cutOff is DateOnly last ? [Jhu(last)] : [], seed: 1), weekly: false, cutOff);
            }
        }
    }

    private static Panel Jhu(DateOnly last) => Panel.KnownOn(HubData.Read(Paths.Jhu).Feeds, last.AddDays(1));

    private static void Save(TrainingRun run, bool weekly, DateOnly? cutOff)
    {
        string name = BuiltInModels.FileName(weekly, cutOff);
        WholeFile.Write(Paths.InRepository("models/" + name), file => file.Write(ModelFile.Bytes(run.Network)));
        Console.WriteLine($"Wrote models/{name}, from {run.Network.Examples:N0} real windows.");
    }
}
