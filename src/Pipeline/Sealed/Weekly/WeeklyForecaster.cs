using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>Model format 2: a network of the next eight weeks.</summary>
internal sealed class WeeklyForecaster(
    QuantileEnsemble ensemble,
    WeeklyDescription description,
    string? fileHash = null
) : SealedNetwork(ensemble, fileHash)
{
    /// <summary>
    /// The share of the median that a long file's own regression gets before it is judged, its SD, and its limit.
    /// </summary>
    private const double RegressionShare = 0.3;
    private const double RegressionDoubt = 0.15;
    private const double MostRegressionShare = 0.7;

    private const int MostExamplesOfTable = 16_000;

    private readonly WeeklyFeatures features = description.Settings.Features();

    public WeeklyDescription Description => description;

    public WindowFitter Fitter => features.Fitter;

    public override string RecipeName => description.Settings.Name;

    public override int Examples => description.Examples;

    public override DateOnly? TrainedUntil => description.TrainedUntil;

    public override JsonElement Header =>
        JsonSerializer.SerializeToElement(description, SealedJson.Default.WeeklyDescription);

    public override TrainingRun FineTune(IReadOnlyList<Panel> panels, int seed, TrainingLimits limits, RunLog log)
    {
        Example[] examples = [.. log.Map("Fitting windows", panels, ExamplesOf).SelectMany(table => table)];
        TrainingOptions longest = WeeklyRecipe.Options(description.Settings.MostSteps, seed);
        (QuantileEnsemble trained, TrainingPoint[] curve) = TrainOnward(examples, longest, log);
        WeeklyDescription tuned = description with
        {
            Seed = seed,
            TrainedUntil = LastDayWith(panels),
            Examples = examples.Length,
        };
        return new TrainingRun(new WeeklyForecaster(trained, tuned), curve);

        // A table weighs as much as the examples that it gives.
        IEnumerable<Example> ExamplesOf(Panel panel)
        {
            LogHistory[] places = [.. panel.Logs.Where(place => place.Length > 0)];
            Example[] drawn = new WeeklyExamples(features).Draw(places, MostExamplesOfTable, seed: 1);
            return drawn.Select(example => example with { Weight = example.Weight * drawn.Length });
        }
    }

    public override Func<int, Prospect> Prepare(Panel panel, Reach reach)
    {
        Adaptation? adaptation = description.Settings.Adapts ? new Adaptation(features, panel.Logs) : null;

        QuantileEnsemble tuned = adaptation?.Tune(Ensemble) ?? Ensemble;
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
        return Prospect.OrFailure(place =>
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
            double[][] changes = Predict(Ensemble, week.File, week.Place);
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
