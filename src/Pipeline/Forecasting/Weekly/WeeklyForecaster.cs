using FudanCcdc.Learning.Networks;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A trained weekly network.</summary>
internal sealed class WeeklyForecaster(
    QuantileEnsemble ensemble,
    WeeklyDescription description,
    string? fileHash = null
) : Network(ensemble, fileHash)
{
    /// <summary>
    /// The share of the median that a long file's own regression gets before it is judged, its SD, and its limit.
    /// </summary>
    private const double RegressionShare = 0.3;
    private const double RegressionDoubt = 0.15;
    private const double MostRegressionShare = 0.7;

    private readonly WeeklyFeatures features = description.Settings.Features();

    public WeeklyDescription Description => description;

    public WindowFitter Fitter => features.Fitter;

    public override string RecipeName => description.Settings.Name;

    public override int Examples => description.Examples;

    public override DateOnly? TrainedUntil => description.TrainedUntil;

    public override JsonElement Header =>
        JsonSerializer.SerializeToElement(description, DescriptionJson.Default.WeeklyDescription);

    /// <summary>Networks of the same recipe that each learnt from one disease, of which one may join it.</summary>
    private IReadOnlyList<QuantileEnsemble> Specialists { get; init; } = [];

    public WeeklyForecaster With(IEnumerable<Network> specialists) =>
        new(Ensemble, description, Sha256) { Specialists = [.. specialists.Select(network => network.Ensemble)] };

    /// <summary>With the specialist that suits a file among its members, so that a model file can hold it.</summary>
    public WeeklyForecaster JoinedFor(Panel panel) =>
        new(new Adaptation(features, panel.Logs).Join(Ensemble, Specialists), description);

    public override Prospect[] Forecast(Panel panel, WantedPlaces places)
    {
        Adaptation? adaptation = description.Settings.Adapts ? new Adaptation(features, panel.Logs) : null;
        QuantileEnsemble joined = adaptation?.Join(Ensemble, Specialists) ?? Ensemble;
        QuantileEnsemble tuned = adaptation?.Tune(joined) ?? joined;
        DateOnly beforeReplay = Period.Week.Shift(LogHistory.LastDayOf(panel.Logs), -RecentErrors.Origins);
        OwnRegression? regression =
            adaptation is null || !description.Settings.Regresses
                ? null
                : OwnRegression.Fit(panel.Logs, beforeReplay, features.Fitter);
        Advice[][] past = PastWeek.Replay(
            panel.Logs,
            RecentErrors.Origins,
            week => new CrossSection(panel.Logs, week, panel.Total, features.Fitter),
            Judge
        );
        double share = regression is null
            ? 0
            : EarnedWeights.Of(
                past,
                [new Adviser(RegressionShare * adaptation!.Strength, RegressionDoubt, MostRegressionShare)],
                EarnedWeights.ErrorsOfSharedAdvice
            )[0];
        var errors = RecentErrors.Of(
            Array.ConvertAll(past, week => Array.ConvertAll(week, advice => advice.Taken([share])))
        );
        var sections = new CrossSections(panel, features.Fitter);
        return places.Each(place =>
        {
            LogHistory own = panel.Logs[place];
            Prospect.RequirePeriods(own);

            // A late location is set beside what the others had reported for its own last week.
            CrossSection file = sections.On(own.LastDay);
            double[][] changes = Predict(tuned, file, place);
            changes = errors.Apply([.. changes.Zip(Shifts(changes, file, place), Moved)]);
            return Prospect.OfChanges(panel.Histories[place], own, changes) with { AllowsForRevisions = true };
        });

        IEnumerable<Advice> Judge(PastWeek week)
        {
            double[][] changes = Predict(joined, week.File, week.Place);
            double[] shifts = Shifts(changes, week.File, week.Place);
            return week.Steps.Select(step => new Advice(week.TrialOf(step, changes[step]), [shifts[step]]));
        }

        double[] Shifts(double[][] changes, CrossSection file, int place) =>
            regression is null
                ? new double[changes.Length]
                :
                [
                    .. regression
                        .Predict(file, place)
                        .Zip(changes, (median, quantiles) =>
                            Math.Clamp(median, quantiles[Quantiles.Low95], quantiles[^(Quantiles.Low95 + 1)])
                            - quantiles[Quantiles.Median]
                        ),
                ];

        double[] Moved(double[] quantiles, double shift) =>
            Array.ConvertAll(quantiles, value => value + (share * shift));
    }

    /// <summary>The change in the log count at each lead and level, by the network as it was trained.</summary>
    public double[][] Predict(CrossSection file, int place) => Predict(Ensemble, file, place);

    private double[][] Predict(QuantileEnsemble networks, CrossSection file, int place)
    {
        float[] prediction = networks.Predict(features.Compute(file, place));
        return [.. Enumerable.Range(0, PlaceSignals.Leads).Select(step => QuantilesOf(prediction, step))];
    }
}
