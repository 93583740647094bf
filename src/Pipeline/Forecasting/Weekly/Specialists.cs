using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Chooses among networks that each learnt from one disease alone, by their errors on a file's own past.
/// </summary>
internal static class Specialists
{
    /// <summary>A specialist joins if it would have cut the loss to under this share.</summary>
    private const double ShareToJoin = 0.997;

    /// <summary>Networks are judged by this many of their members, on this many examples, at the first leads.</summary>
    private const int MembersJudged = 2;
    public const int Examples = 600;
    private const int LeadsJudged = 4;

    /// <summary>The general ensemble, or half of it with the specialist that would have helped it most.</summary>
    public static QuantileEnsemble Join(
        QuantileEnsemble general,
        IReadOnlyList<QuantileEnsemble> specialists,
        Example[] past
    )
    {
        if (specialists.Count == 0 || past.Length == 0)
        {
            return general;
        }

        Example[] judged = [.. past.Where((_, index) => index * Examples % past.Length < Examples)];
        float[][][] forecasts = Cores.Map([general, .. specialists], ensemble =>
            Predictions(ensemble.Part(..MembersJudged))
        );
        forecasts[0] = Mean(forecasts[0], Predictions(general.Part(^MembersJudged..)));
        (double loss, QuantileEnsemble best) = specialists
            .Select((specialist, index) => (Loss: Loss(Mean(forecasts[0], forecasts[index + 1])), specialist))
            .MinBy(tried => tried.Loss);
        return loss < ShareToJoin * Loss(forecasts[0])
            ? new QuantileEnsemble(general.Shape, [.. general.Members.Take(best.Members.Count), .. best.Members])
            : general;

        float[][] Predictions(QuantileEnsemble ensemble) =>
            Array.ConvertAll(judged, example => ensemble.Predict(example.Input));

        double Loss(float[][] predictions) =>
            judged
                .Zip(predictions, (example, quantiles) =>
                    example.Weight * Pinball(example.Targets, quantiles, general.Shape.Levels)
                )
                .Sum();
    }

    private static float[][] Mean(float[][] one, float[][] other) =>
        [.. one.Zip(other, (first, second) => first.Zip(second, (low, high) => (low + high) / 2).ToArray())];

    private static double Pinball(float[] targets, float[] quantiles, IReadOnlyList<float> levels)
    {
        double sum = 0;
        for (int index = 0; index < LeadsJudged * levels.Count; index++)
        {
            float error = targets[index / levels.Count] - quantiles[index];
            sum += float.IsNaN(error) ? 0 : error * (levels[index % levels.Count] - (error < 0 ? 1 : 0));
        }

        return sum;
    }
}
