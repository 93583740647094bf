using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// A weekly LSTM that is trained in the run, on real tables and simulations together. <c>hybrid</c>, <c>control</c>
/// and <c>counts</c> are this class with different recipes.
/// </summary>
internal sealed class WeeklyModel(WeeklyRecipe recipe, RunLog log, WeeklyForecaster? startFrom = null) : ITrainable
{
    private const int ExamplesOfRegion = 150;
    private const int MostExamplesOfTable = 16_000;

    /// <summary>
    /// Real data take this share of the batches when they are plenty, and half of it at the next number.
    /// </summary>
    private const double MostRealShare = 0.7;
    private const double HalfwayExamples = 12_000;

    private readonly WeeklyFeatures features = recipe.Features();

    /// <summary>
    /// A table's examples, kept for as long as its panel is, so that another training need not fit them.
    /// </summary>
    private readonly System.Runtime.CompilerServices.ConditionalWeakTable<Panel, Example[]> cut = [];

    public string Name => recipe.Name;

    /// <summary>Simulations hold no real data, so one set serves every date of a backtest.</summary>
    private Example[] Simulated => field ??= Simulate();

    /// <summary>With no panels, it learns from simulations alone.</summary>
    public TrainingRun Train(IReadOnlyList<Panel> panels, int seed)
    {
        Example[] real =
        [
            .. log.Map("Fitting windows", panels, panel => cut.GetValue(panel, RealExamples))
                .SelectMany(examples => examples),
        ];
        if (real.Length == 0 && (panels.Count > 0 || Simulated.Length == 0))
        {
            throw TrainingRun.TooFewReports();
        }

        double realShare = Simulated.Length == 0 ? 1 : MostRealShare * real.Length / (real.Length + HalfwayExamples);
        Example[] mixed = [.. TrainingMix.Weighing(real, realShare), .. TrainingMix.Weighing(Simulated, 1 - realShare)];
        TrainingOptions options = TrainingMix.Fitted(
            WeeklyRecipe.Options(recipe.MostSteps, seed),
            mixed.Length,
            startFrom
        );
        QuantileEnsemble start = startFrom?.Ensemble ?? Trainer.Untrained(recipe.Shape(features), recipe.Members, seed);
        (QuantileEnsemble trained, TrainingPoint[] curve) = TrainingRun.Stage(
            log,
            $"Training {Name}",
            start,
            new ChronologicalSplit(mixed, []),
            options
        );

        DateOnly? until = TrainingMix.LastDay(panels, startFrom);
        var description = new WeeklyDescription(
            WeeklyDescription.CurrentFormat,
            recipe,
            features.Names,
            seed,
            until,
            real.Length
        );
        return new TrainingRun(new WeeklyForecaster(trained, description), curve);
    }

    /// <summary>
    /// A table weighs as much as the examples that it gives, so that the largest cannot drown the rest.
    /// </summary>
    private Example[] RealExamples(Panel panel)
    {
        LogHistory[] places = [.. panel.Logs.Where(place => place.Length > 0)];
        Example[] examples = new WeeklyExamples(features).Draw(places, MostExamplesOfTable, seed: 1);
        return [.. TrainingMix.Weighing(examples, examples.Length)];
    }

    private Example[] Simulate()
    {
        var cutter = new WeeklyExamples(features);
        int[] regions = [.. Enumerable.Range(0, recipe.EpidemicRegions + recipe.TrendRegions)];
        return [.. log.Map("Simulating", regions, ExamplesOf).SelectMany(examples => examples)];

        Example[] ExamplesOf(int region)
        {
            if (recipe.Inputs.Contains(CompanionBlock.Inputs.Name))
            {
                CompanionRegion twice = WeeklySimulations.Companions(region);
                return new WeeklyExamples(features) { Companion = twice.KnownIn }.Draw(
                    twice.Counts,
                    ExamplesOfRegion,
                    region
                );
            }

            LogHistory[] places =
                region < recipe.EpidemicRegions
                    ? WeeklySimulations.Epidemics(region)
                    : WeeklySimulations.Trends(region, withHoliday: region < recipe.HolidayRegions);
            return cutter.Draw(places, ExamplesOfRegion, region);
        }
    }
}
