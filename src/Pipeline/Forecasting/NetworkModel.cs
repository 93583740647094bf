using System.Collections.Concurrent;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>An LSTM that is trained in the run. <c>hybrid</c> and <c>counts</c> are this class with different recipes.</summary>
internal sealed class NetworkModel(NetworkRecipe recipe, RunLog log) : IModel
{
    private const int FewestTrainingDays = 21;

    private readonly FeatureSet features = recipe.Features();

    public string Name => recipe.Name;

    public bool Learns => true;

    public IForecaster Prepare(Panel training, int seed) => Train([training], seed).Network;

    public TrainingRun Train(IReadOnlyList<Panel> panels, int seed)
    {
        History[] histories = [.. panels.SelectMany(panel => panel.Histories)];
        histories.MaxBy(history => history.Length)!.RequireDays(FewestTrainingDays);
        Example[] examples = ExampleBuilder.Build(histories, features, log);
        DateOnly last = histories.Where(history => history.Length > 0).Max(history => history.LastDay);
        int validationDays = Math.Clamp((last.DayNumber - examples.Min(example => example.Time)) / 5, 3, 56);
        ChronologicalSplit split = ChronologicalSplit.At(examples, Targets.Leads, last.DayNumber - validationDays);

        var curve = new ConcurrentBag<TrainingPoint>();
        QuantileEnsemble start = Trainer.Untrained(recipe.Shape(features), recipe.Members, seed);
        QuantileEnsemble trained = log.Track($"Training {Name}", 11 * recipe.Members, advance => Trainer.Train(start, split, recipe.Options(examples.Length, seed), point =>
        {
            curve.Add(point);
            advance();
        }));
        return new TrainingRun(new NetworkForecaster(trained, ModelDescription.Of(recipe, features, seed, last, examples.Length)), [.. curve.OrderBy(point => (point.Member, point.Step))]);
    }
}
