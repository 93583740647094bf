using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Models;
using FudanCcdc.Pipeline.Sealed;

namespace FudanCcdc.Pipeline.Tests.Forecasting;

public class AdaptationTests
{
    private static readonly WeeklyForecaster BuiltIn = (WeeklyForecaster)
        BuiltInModels.PartnerBefore(DateOnly.MaxValue, PeriodKind.Week)!;

    private static readonly WeeklyFeatures Features = BuiltIn.Description.Settings.Features();

    [Fact]
    public void UnderTwoYearsOfDataChangeNothing() =>
        Assert.Same(BuiltIn.Ensemble, Tuned(Sawteeth(weeks: 103, seed: 1)));

    [Fact]
    public void ALongFileTeachesItsOwnHabitAndLeavesTheBuiltInModelAlone()
    {
        LogHistory[] unseen = Sawteeth(weeks: 300, seed: 2);
        double before = Error(BuiltIn.Ensemble, unseen);
        QuantileEnsemble adapted = Tuned(Sawteeth(weeks: 600, seed: 1));
        Assert.InRange(Error(adapted, unseen), 0, 0.9 * before);
        Assert.Equal(before, Error(BuiltIn.Ensemble, unseen));
        Assert.Equal(Error(adapted, unseen), Error(Tuned(Sawteeth(weeks: 600, seed: 1)), unseen));
    }

    [Fact]
    public void AFilesOwnRegressionLearnsItsSawteethOnceItIsLong()
    {
        LogHistory[] places = Sawteeth(weeks: 300, seed: 1);
        double[] changes = OwnRegression
            .Fit(places, WeeklyTables.LastWeek, Features.Fitter)!
            .Predict(new CrossSection(places, WeeklyTables.LastWeek, total: -1, Features.Fitter), place: 0);
        Assert.Equal(Math.Log(0.7), changes[0], 0.1);
        Assert.Equal(0, changes[1], 0.05);
        Assert.Null(OwnRegression.Fit(Sawteeth(weeks: 100, seed: 1), WeeklyTables.LastWeek, Features.Fitter));
    }

    private static QuantileEnsemble Tuned(LogHistory[] places) =>
        new Adaptation(Features, places).Tune(BuiltIn.Ensemble);

    /// <summary>Counts that rise and fall by turns, as no epidemic does.</summary>
    private static LogHistory[] Sawteeth(int weeks, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 4).Select(place => LogHistory.OfWeeks(WeeklyTables.LastWeek, Counts(place)))];

        double[] Counts(int place) =>
            [
                .. Enumerable
                    .Range(place, weeks)
                    .Select(week => Synthetic.Noisy(week % 2 == 0 ? 700 : 1000, random, relative: 0.01)),
            ];
    }

    /// <summary>The mean absolute error of the median, a week ahead.</summary>
    private static double Error(QuantileEnsemble networks, LogHistory[] places)
    {
        int median = networks.Shape.Levels.Count / 2;
        Example[] examples = new WeeklyExamples(Features) { Varied = false }.Draw(places, 100, seed: 1);
        return examples.Average(example => Math.Abs(networks.Predict(example.Input)[median] - example.Targets[0]));
    }
}
