using System.Collections.Concurrent;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Pretraining;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// An LSTM that is trained in the run; <c>hybrid</c>, <c>control</c> and <c>counts</c> are this class with different
/// recipes. Training has three stages: simulations, if the recipe has any; real data with early stopping; and a short
/// pass that adds the held-out weeks.
/// </summary>
internal sealed class DailyModel(DailyRecipe recipe, RunLog log, DailyForecaster? startFrom = null) : ITrainable
{
    private const int FewestTrainingDays = 21;
    private const int FewestValidationDays = 3;
    private const int MostValidationDays = 42;

    /// <summary>On a small file, simulations weigh this many times as much as the real data.</summary>
    private const int ReplayOnSmallFile = 3;

    /// <summary>
    /// A job with fewer locations than this is expected to take seconds, and gets a quarter of the simulations.
    /// </summary>
    private const int ManyLocations = 10;

    private readonly FeatureSet features = recipe.Features();

    // Simulations hold no real data, so one pretraining serves every date of a backtest.
    private readonly ConcurrentDictionary<int, Example[]> simulations = new();
    private readonly ConcurrentDictionary<(int Regions, int Seed), (QuantileEnsemble, TrainingPoint[])> pretrained =
        new();

    public string Name => recipe.Name;

    /// <summary>With no panels, it learns from simulations alone.</summary>
    public TrainingRun Train(IReadOnlyList<Panel> panels, int seed)
    {
        if (panels.Count == 0)
        {
            Example[] all = simulations.GetOrAdd(recipe.SimulatedRegions, Simulate);
            (QuantileEnsemble start, TrainingPoint[] points) = Pretrained(recipe.SimulatedRegions, seed);
            return new TrainingRun(Describe(start, real: [], all, seed, DateOnly.MinValue), points);
        }

        panels = [.. panels.Select(panel => panel.ByDay())];
        History[] histories = [.. panels.SelectMany(panel => panel.Histories)];
        histories.MaxBy(history => history.Length)!.RequireDays(FewestTrainingDays);
        DateOnly last = histories.Where(history => history.Length > 0).Max(history => history.LastDay);
        Example[] real = [.. panels.SelectMany(panel => ExampleBuilder.Real(panel, features, last, log))];
        ChronologicalSplit split = HoldOutLastWeeks(real, last);

        bool small = histories.Length < ManyLocations;
        int regions = small ? (recipe.SimulatedRegions + 3) / 4 : recipe.SimulatedRegions;
        Example[] simulated = simulations.GetOrAdd(regions, Simulate);
        QuantileEnsemble network = startFrom?.Ensemble ?? Pretrained(regions, seed).Network;

        Example[] replayed = Replayed(simulated, real, small ? ReplayOnSmallFile : 1);
        TrainingOptions options = recipe.Options(real.Length, seed);
        var earlier = new ChronologicalSplit([.. split.Training, .. replayed], split.Validation);
        (network, TrainingPoint[] curve) = TrainingRun.Stage(log, $"Training {Name}", network, earlier, options);

        var everything = new ChronologicalSplit([.. real, .. replayed], []);
        var shortPass = options with { Steps = 2 * options.Steps / 5, LearningRate = options.LearningRate / 3 };
        network = TrainingRun.Stage(log, "Adding the latest weeks", network, everything, shortPass).Network;

        DateOnly until = startFrom?.TrainedUntil > last ? startFrom.Description.TrainedUntil : last;
        DailyForecaster forecaster = Describe(network, real, simulated, seed, until);
        return new TrainingRun(forecaster, curve);
    }

    /// <summary>Holds out the last fifth of the days, within limits.</summary>
    private static ChronologicalSplit HoldOutLastWeeks(Example[] real, DateOnly last)
    {
        int first = real.Select(example => example.Time).DefaultIfEmpty(0).Min();
        int heldOut = Math.Clamp((last.DayNumber - first) / 5, FewestValidationDays, MostValidationDays);
        ChronologicalSplit split = ChronologicalSplit.At(real, Targets.Leads, last.DayNumber - heldOut);
        if (split.Training.Count == 0)
        {
            throw TrainingRun.TooFewReports();
        }

        return split;
    }

    /// <summary>
    /// Simulations stay in the mix, or a few shared waves of real data would overwrite what they taught.
    /// </summary>
    private static Example[] Replayed(Example[] simulated, Example[] real, int timesReal)
    {
        float factor = timesReal * real.Sum(example => example.Weight) / simulated.Sum(example => example.Weight);
        return Array.ConvertAll(simulated, example => example with { Weight = example.Weight * factor });
    }

    private Example[] Simulate(int regions)
    {
        if (regions == 0)
        {
            return [];
        }

        Example[][] byRegion = log.Map("Simulating epidemics", [.. Enumerable.Range(0, regions)], ExamplesOf);
        return [.. byRegion.SelectMany(examples => examples)];

        Example[] ExamplesOf(int number)
        {
            Panel region = recipe.PretrainsOnTrends
                ? SimulatedEpidemics.RegionOfTrends(number)
                : SimulatedEpidemics.Region(number);
            return ExampleBuilder.Simulated(region, features, number);
        }
    }

    private (QuantileEnsemble Network, TrainingPoint[] Curve) Pretrained(int regions, int seed) =>
        pretrained.GetOrAdd((regions, seed), _ => Pretrain(regions, seed));

    private (QuantileEnsemble, TrainingPoint[]) Pretrain(int regions, int seed)
    {
        QuantileEnsemble network = Trainer.Untrained(recipe.Shape(features), recipe.Members, seed);
        if (regions == 0)
        {
            return (network, []);
        }

        var data = new ChronologicalSplit(simulations.GetOrAdd(regions, Simulate), []);
        return TrainingRun.Stage(log, "Pretraining", network, data, recipe.Pretraining(regions, seed));
    }

    private DailyForecaster Describe(
        QuantileEnsemble network,
        Example[] real,
        Example[] simulated,
        int seed,
        DateOnly until
    )
    {
        Example[] seen = [.. real, .. simulated];
        var description = new DailyDescription(
            recipe,
            DailyDescription.ColumnsOf(features),
            DailyDescription.LatestWeekScaling,
            FamiliarRange.Of(seen, features),
            seed,
            until,
            real.Length
        )
        {
            Limits = LimitsAfter(seen),
            Calibration = CalibrationMethod.Bounded,
        };
        return new DailyForecaster(network, description, features);
    }

    /// <summary>A network that is trained onward has seen its earlier range too, which its file may not give.</summary>
    private InputLimits? LimitsAfter(Example[] seen)
    {
        var limits = InputLimits.Of(seen, features.Width);
        return startFrom is null ? limits : startFrom.Description.Limits?.Including(limits);
    }
}
