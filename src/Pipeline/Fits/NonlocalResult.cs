using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Scenarios;

namespace FudanCcdc.Pipeline.Fits;

/// <summary>A nonlocal fit of one location.</summary>
internal sealed class NonlocalResult : IFitResult
{
    public NonlocalResult(FitData data, NonlocalFitOptions options)
    {
        var fitter = new NonlocalFitter(data.Length, options);
        fitter.Fit(data.Counts, data.InLaterReport);

        // A cumulative file's opening total already includes its first day.
        double countedTwice = data.OpensWithTotal ? fitter.Days[0].NewConfirmed : 0;
        NonlocalStart eve = fitter.Start with { Confirmed = Math.Max(0, data.CasesBefore - countedTwice) };

        Data = data;
        Objective = options.Objective;
        Determined = fitter.Determination();
        Scenario = new NonlocalScenario(data.Start, eve, fitter.Rates.ToArray(), options.Incubation, Determined);
        Run = Scenario.Run(data.Start, data.Length);
    }

    public FitData Data { get; }

    public NonlocalObjective Objective { get; }

    /// <summary>The share of each rate's prior variance that the data removed, by day.</summary>
    public NonlocalRates[] Determined { get; }

    public NonlocalScenario Scenario { get; }

    public Trajectory Run { get; }

    IScenario IFitResult.Scenario => Scenario;
}
