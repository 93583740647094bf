using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// The Taiwan paper's own way, (4.1) or (4.2): cumulative counts, one fit of the whole history by objective (3.1), and
/// a squared-error point forecast from one network for each location. The paper gives no sizes, so these are ours.
/// </summary>
/// <param name="name">The model's name in tables.</param>
/// <param name="fitOptions">The fit behind β, γ, δ and ℓ; null for counts alone.</param>
/// <param name="futureDays">The paper's n_future.</param>
internal sealed class PaperRecipeModel(string name, NonlocalFitOptions? fitOptions, int futureDays) : IModel
{
    private const int PastDays = 14;

    public string Name => name;

    public bool Learns => true;

    public ReadyModel Prepare(IReadOnlyList<Panel> training, int seed) =>
        new(name, new Relay(new Seeded(this, seed), PeriodProjection.Seasonal)) { StartsFromNowcast = false };

    private static float[] MinMax(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double low = all.Min();
        double range = Math.Max(all.Max() - low, 1e-12);
        return Array.ConvertAll(all, value => (float)((value - low) / range));
    }

    private Prospect Forecast(History history, int seed)
    {
        history.RequireDays(PastDays + futureDays + 7);
        double[] cumulative = history.Series.Cumulative();
        List<float[]> columns = [MinMax(cumulative)];
        if (fitOptions is not null)
        {
            var fitter = new NonlocalFitter(
                history.Length,
                fitOptions with
                {
                    Objective = NonlocalObjective.Cumulative,
                }
            );
            fitter.Fit(Fits.FitData.Of(history).Counts);
            NonlocalRates[] rates = fitter.Rates.ToArray();
            Func<NonlocalRates, double>[] parameters =
            [
                r => r.InfectionRate,
                r => r.SymptomaticConfirmation,
                r => r.QuarantineConfirmation,
                r => r.IsolationRate,
            ];
            columns.AddRange(parameters.Select(parameter => MinMax(rates.Select(parameter))));
        }

        // Targets are counted from the window's last total. Predicted outright, a total falls below what is already
        // known.
        Example[] examples =
        [
            .. Enumerable
                .Range(PastDays, history.Length - PastDays - futureDays + 1)
                .Select(end => new Example(
                    Input(end),
                    Array.ConvertAll(columns[0][end..(end + futureDays)], total => total - columns[0][end - 1]),
                    end
                )),
        ];
        var shape = new NetworkShape(PastDays, columns.Count, 32, 32, [.. Enumerable.Repeat(1f, futureDays)], [0.5f]);

        // As in the paper, the validation windows are simply the last ones, and their targets overlap the training
        // targets.
        int held = Math.Max(1, examples.Length / 10);
        QuantileEnsemble network = Trainer.Train(
            Trainer.Untrained(shape, 1, seed),
            new ChronologicalSplit(examples[..^held], examples[^held..]),
            new TrainingOptions
            {
                Seed = seed,
                Steps = 600,
                BatchSize = 16,
                LearningRate = 0.01,
            }
        );

        double range = cumulative.Max() - cumulative.Min();
        double reached = 0;
        var days = new double[Targets.LongestLead];
        foreach ((int day, float scaled) in network.Predict(Input(history.Length)).Index())
        {
            reached += days[day] = Math.Max(0, (range * scaled) - reached);
        }

        return Prospect.OfDays([
            .. Targets.WithWeeks(days).Select(value => Enumerable.Repeat(value, Quantiles.Count).ToArray()),
        ]);

        float[] Input(int end) =>
            [.. Enumerable.Range(end - PastDays, PastDays).SelectMany(day => columns.Select(column => column[day]))];
    }

    private sealed record Seeded(PaperRecipeModel Model, int Seed) : IForecaster
    {
        public Func<int, Prospect> Prepare(Panel panel, Reach reach) =>
            Prospect.OrFailure(place => Model.Forecast(panel.Histories[place].ByDay(), Seed));
    }
}
