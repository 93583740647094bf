using FudanCcdc.Learning.Networks;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>Model format 1: a network of the next 42 days.</summary>
internal sealed class DailyForecaster(
    QuantileEnsemble ensemble,
    DailyDescription description,
    FeatureSet features,
    string? fileHash = null
) : SealedNetwork(ensemble, fileHash)
{
    private readonly InputLimits? inputLimits = Checked(description, features).Limits;

    public DailyDescription Description => description;

    public override string RecipeName => description.Settings.Name;

    public override int Examples => description.Examples;

    public override DateOnly? TrainedUntil =>
        description.TrainedUntil == DateOnly.MinValue ? null : description.TrainedUntil;

    public override JsonElement Header =>
        JsonSerializer.SerializeToElement(description, SealedJson.Default.DailyDescription);

    public override TrainingRun FineTune(IReadOnlyList<Panel> panels, int seed, TrainingLimits limits, RunLog log) =>
        DailyFineTuning.Run(this, features, panels, seed, log);

    public override Func<int, Prospect> Prepare(Panel panel, Reach reach)
    {
        Panel days = panel.ByDay();
        var sources = new Sources(days.Histories);
        Calibration calibration = Calibration.Of(
            days,
            window => Predict(features.Compute(window, sources)),
            description.Calibration
        );
        return Prospect.OrFailure(place => Forecast(new Window(days.Histories[place]), sources, calibration));
    }

    private static DailyDescription Checked(DailyDescription description, FeatureSet features)
    {
        if (
            description.Limits is InputLimits limits
            && (limits.Lowest.Length != features.Width || limits.Highest.Length != features.Width)
        )
        {
            throw new InvalidDataException("it is damaged: its input limits do not match its inputs");
        }

        if (!Enum.IsDefined(description.Calibration))
        {
            throw new InvalidDataException("it uses a calibration that needs a later release");
        }

        return description;
    }

    private Prospect Forecast(Window window, Sources sources, Calibration calibration)
    {
        float[] input = features.Compute(window, sources);
        Func<int, double[]> quantiles = Predict(input);
        var tail = new SparseTail(window);
        double[][] counts =
        [
            .. Targets.Baselines(window).Select(Counts).Select((own, target) => tail.Apply(target, own)),
        ];
        return Prospect.OfDays(counts) with
        {
            FromOnePath = false,
            Flags = [.. description.Range.Flags(input, features)],
        };

        double[] Counts(double baseline, int target) =>
            Array.ConvertAll(calibration.Apply(target, quantiles(target), window.LatestWeek), value =>
                Targets.Decode(value, baseline)
            );
    }

    /// <summary>A target's quantiles are interpolated only when it is asked for.</summary>
    private Func<int, double[]> Predict(float[] input)
    {
        float[] prediction = Ensemble.Predict(inputLimits?.Hold(input) ?? input);
        return target => QuantilesOf(prediction, target);
    }
}
