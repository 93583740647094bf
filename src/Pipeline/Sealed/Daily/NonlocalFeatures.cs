using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>
/// β, γ, δ and ℓ from a fit that ends on the window's last day, so that they have not seen the window's targets.
/// </summary>
internal static class NonlocalFeatures
{
    private const int FirstFittedStep = Window.Weeks - (WindowFitter.FitDays / 7);

    private static readonly FeatureColumn<Week>[] All =
    [
        .. RateColumns.Of<Week>(week => week.Rates, week => week.Incubation),
        new("infection_growth", week =>
            2 * Targets.LogRatio(week.Last.NewInfected, week.First.NewInfected, offset: 0.5)
        ),
        new("fitted_to_latest_week", week => Targets.LogRatio(7 * week.Last.NewConfirmed, week.LatestCases, offset: 3)),
    ];

    public static FeatureBlock Block(WindowFitter fitter)
    {
        return new("nonlocal", All.Names(), (window, _) => fitter.Nonlocal(window, fit => Compute(fit, window)));

        float[] Compute(NonlocalFitter fit, Window window) =>
            All.Evaluate(
                step =>
                {
                    int first = 7 * (step - FirstFittedStep);
                    int last = first + 6;
                    return new Week(
                        fit.Rates[last],
                        fit.Days[first],
                        fit.Days[last],
                        fitter.IncubationDays,
                        window.LatestWeek
                    );
                },
                FirstFittedStep
            );
    }

    /// <summary>One week of a fit: the rates on its last day, and the states on its first and last.</summary>
    private sealed record Week(
        NonlocalRates Rates,
        NonlocalDay First,
        NonlocalDay Last,
        double Incubation,
        double LatestCases
    );
}
