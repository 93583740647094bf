using FudanCcdc.Learning.Networks;
using FudanCcdc.Pipeline.Features;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A trained weekly network.</summary>
internal sealed class WeeklyForecaster(
    QuantileEnsemble ensemble,
    WeeklyDescription description,
    string? fileHash = null
) : Network(ensemble, fileHash)
{
    private readonly WeeklyFeatures features = description.Settings.Features();

    public WeeklyDescription Description => description;

    public override string RecipeName => description.Settings.Name;

    public override int Examples => description.Examples;

    public override DateOnly? TrainedUntil => description.TrainedUntil;

    public override JsonElement Header =>
        JsonSerializer.SerializeToElement(description, DescriptionJson.Default.WeeklyDescription);

    public override Prospect[] Forecast(Panel panel, WantedPlaces places)
    {
        QuantileEnsemble adapted = description.Settings.Adapts
            ? Adaptation.Apply(Ensemble, features, panel.Logs)
            : Ensemble;
        RecentErrors errors = RecentErrors.Of(panel, features, input => Predict(Ensemble, input));
        var sections = new CrossSections(panel, features.Fitter);
        return places.Each(place =>
        {
            LogHistory own = panel.Logs[place];
            Prospect.RequirePeriods(own);

            // A late location is set beside what the others had reported for its own last week.
            float[] input = features.Compute(sections.On(own.LastDay), place);
            double[][] changes = errors.Apply(Predict(adapted, input));
            return Prospect.OfChanges(panel.Histories[place], own, changes) with { AllowsForRevisions = true };
        });
    }

    /// <summary>The change in the log count at each lead and level.</summary>
    private double[][] Predict(QuantileEnsemble networks, float[] input)
    {
        float[] prediction = networks.Predict(input);
        return [.. Enumerable.Range(0, PlaceSignals.Leads).Select(step => QuantilesOf(prediction, step))];
    }
}
