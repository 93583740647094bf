using System.Collections.Concurrent;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// Model format 3: a network that forecasts weeks or months up to a year ahead. It is adapted to the file, and its
/// median is moved towards a regression and the usual level, as far as they have earned there.
/// </summary>
internal sealed class SeasonForecaster(
    QuantileEnsemble ensemble,
    SeasonDescription description,
    string? fileHash = null
) : SealedNetwork(ensemble, fileHash)
{
    private const int MostExamplesOfTable = 14_000;

    public override bool ReachesYear => true;

    public override string RecipeName => description.Settings.Name;

    public override int Examples => description.Examples;

    public override DateOnly? TrainedUntil => description.TrainedUntil;

    public override JsonElement Header =>
        JsonSerializer.SerializeToElement(description, SealedJson.Default.SeasonDescription);

    private Restraint Restraint => RecipeName == LstmRecipe.Control.Name ? Restraint.Reversion : Restraint.Immunity;

    public override TrainingRun FineTune(IReadOnlyList<Panel> panels, int seed, TrainingLimits limits, RunLog log)
    {
        Example[] examples = [.. log.Map("Fitting windows", panels, ExamplesOf).SelectMany(table => table)];
        TrainingOptions longest = SeasonRecipe.Options(description.Settings.MostSteps, seed);
        (QuantileEnsemble trained, TrainingPoint[] curve) = TrainOnward(examples, longest, log);
        SeasonDescription tuned = description with
        {
            Seed = seed,
            TrainedUntil = LastDayWith(panels),
            Examples = examples.Length,
        };
        return new TrainingRun(new SeasonForecaster(trained, tuned), curve);

        static Example[] ExamplesOf(Panel panel) =>
            SeasonExamples.Draw([.. panel.Logs.Where(place => place.Length > 0)], MostExamplesOfTable, seed: 1);
    }

    public override Func<int, Prospect> Prepare(Panel panel, Reach reach)
    {
        LogHistory[] known = [.. panel.Logs.Where((logs, index) => logs.Length > 1 && index != panel.Total)];
        PastQuestion[][] past = known.Length == 0 ? [] : SeasonReplay.Of(known, Restraint);
        var adaptation = new SeasonAdaptation(Ensemble, past, input => QuantilesOf(Ensemble.Predict(input), 0));
        var sections = new ConcurrentDictionary<DateOnly, Lazy<SeasonSection>>();
        return Prospect.OrFailure(index =>
        {
            LogHistory own = panel.Logs[index];
            Prospect.RequirePeriods(own);

            // A late location is set beside what the others had reported for its own last period.
            SeasonSection file = sections
                .GetOrAdd(own.LastDay, day => new(() => new SeasonSection(panel.Logs, day, panel.Total)))
                .Value;
            (PlaceSeason place, Func<int, float[]> inputAt) = file.View(index);
            float[] regression = file.RunOn(index, Restraint);
            double[][] changes =
            [
                .. Enumerable.Range(1, Math.Min(place.Year, reach.Leads ?? place.Year)).Select(Change),
            ];
            return Prospect.OfChanges(panel.Histories[index], own, changes);

            double[] Change(int lead)
            {
                double[] errors = Predict(adaptation, inputAt(lead));
                double network = place.Baseline[lead] + errors[Quantiles.Median];
                double median = adaptation.Median(network, [regression[lead], place.UsualLevel[lead]]);
                return adaptation.StretchAt((double)lead / place.Year).Apply(errors, median - own.Log(0));
            }
        });
    }

    private double[] Predict(SeasonAdaptation adaptation, float[] input)
    {
        float[] knots = Ensemble.Predict(input);
        if (adaptation.Tuned?.Predict(input) is float[] tuned)
        {
            knots = [.. knots.Zip(tuned, (general, own) => float.Lerp(general, own, SeasonAdaptation.TunedShare))];
        }

        return QuantilesOf(knots, 0);
    }
}
