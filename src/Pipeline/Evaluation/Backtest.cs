using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>Forecasts from past dates, each made with what was known then.</summary>
/// <param name="Data">The series to forecast.</param>
/// <param name="Origins">The reference dates, ascending.</param>
/// <param name="Horizon">How far ahead.</param>
internal sealed record Backtest(CaseTable Data, IReadOnlyList<DateOnly> Origins, Horizon Horizon)
{
    /// <summary>Origins between trainings.</summary>
    public int RetrainEvery { get; init; } = 1;

    public int FirstSeed { get; init; } = 1;

    public int Seeds { get; init; } = 1;

    public ModelForecasts Run(IModel model, RunLog log)
    {
        var seeds = new List<IReadOnlyList<QuantileForecast>>();
        for (int seed = FirstSeed; seeds.Count < (model.Learns ? Seeds : 1); seed++)
        {
            LocationForecast[] results = [.. Origins.Chunk(RetrainEvery).SelectMany(period => RunPeriod(model, seed, period))];
            LocationForecast[] failed = Array.FindAll(results, result => result.Failure is not null);
            if (failed.Length == results.Length)
            {
                throw new InputException($"{Data.Source}: {failed[0].History.Location}: {failed[0].Failure}");
            }

            if (failed.Length > 0 && seeds.Count == 0)
            {
                log.Warn($"{model.Name} made no forecast in {failed.Length} of {results.Length} cases. The first is {failed[0].History.Location}: {failed[0].Failure}");
            }

            seeds.Add([.. results.SelectMany(result => result.Forecasts)]);
        }

        return new ModelForecasts(model.Name, seeds);
    }

    private IEnumerable<LocationForecast> RunPeriod(IModel model, int seed, DateOnly[] origins)
    {
        IForecaster forecaster = model.PrepareOn(Data, origins[0], seed);
        return origins.SelectMany(origin => Cores.Map(Panel.KnownOn(Data.Feeds, origin).Histories, history => LocationForecast.Make(forecaster, history, origin, Horizon)));
    }
}
