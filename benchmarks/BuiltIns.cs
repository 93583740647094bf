using FudanCcdc.Benchmarks.Weekly;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks;

/// <summary>Rebuilds the files in models/: weekly, specialists, season, companion, daily, or by default all.</summary>
internal static class BuiltIns
{
    /// <summary>A built-in weekly model is trained once and used for long, so it averages more networks.</summary>
    public const int WeeklyMembers = 8;

    /// <summary>For the same reason, a built-in season network trains for longer.</summary>
    public static SeasonRecipe Season { get; } = SeasonRecipe.Hybrid with { Regions = 4000, MostSteps = 12_000 };

    public static void Run(string[] parts)
    {
        if (parts is [] or ["weekly"])
        {
            var weekly = new WeeklyModel(WeeklyRecipe.Hybrid with { Members = WeeklyMembers }, RunLog.Silent);
            foreach (DateOnly? cutOff in BuiltInModels.WeeklyCutOffs)
            {
                Save(
                    weekly.Train(cutOff is DateOnly last ? TrainingTables.Until(last) : [], seed: 1),
                    BuiltInModels.FileName(PeriodKind.Week, cutOff)
                );
            }
        }

        if (parts is [] or ["specialists"])
        {
            foreach (DateOnly cutOff in BuiltInModels.WeeklyCutOffs.OfType<DateOnly>())
            {
                foreach ((string disease, TrainingRun run) in Specialists(WeeklyRecipe.Hybrid, cutOff))
                {
                    Save(run, BuiltInModels.FileName(PeriodKind.Week, cutOff, disease));
                }
            }
        }

        if (parts is [] or ["season"])
        {
            var season = new SeasonModel(Season, RunLog.Silent);
            foreach (DateOnly? cutOff in BuiltInModels.SeasonCutOffs)
            {
                Save(
                    season.Train(cutOff is DateOnly last ? TrainingTables.Until(last) : [], seed: 1),
                    BuiltInModels.FileName(PeriodKind.Month, cutOff)
                );
            }
        }

        if (parts is [] or ["companion"])
        {
            Save(
                new WeeklyModel(WeeklyRecipe.Companion, RunLog.Silent).Train([], seed: 1),
                BuiltInModels.CompanionFile
            );
        }

        if (parts is [] or ["daily"])
        {
            var daily = new DailyModel(DailyRecipe.Hybrid, RunLog.Silent);
            foreach (DateOnly? cutOff in BuiltInModels.DailyCutOffs)
            {
                Save(
                    daily.Train(cutOff is DateOnly last ? [Jhu(last)] : [], seed: 1),
                    BuiltInModels.FileName(PeriodKind.Day, cutOff)
                );
            }
        }
    }

    public static IEnumerable<(string Disease, TrainingRun Run)> Specialists(WeeklyRecipe recipe, DateOnly cutOff)
    {
        var model = new WeeklyModel(recipe, RunLog.Silent);
        return BuiltInModels.Specialities.Select(speciality =>
            (
                speciality,
                model.Train(
                    TrainingTables.Until(cutOff, disease => disease == speciality, forSpecialist: true),
                    seed: 2
                )
            )
        );
    }

    private static Panel Jhu(DateOnly last) => Panel.KnownOn(HubData.Read(Paths.Jhu).Feeds, last.AddDays(1));

    private static void Save(TrainingRun run, string name)
    {
        WholeFile.Write(Paths.InRepository("models/" + name), file => file.Write(ModelFile.Bytes(run.Network)));
        Console.WriteLine($"Wrote models/{name}, from {run.Network.Examples:N0} real windows.");
    }
}
