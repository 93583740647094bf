using FudanCcdc.Mechanistic.Nonlocal;

namespace FudanCcdc.Pipeline.Sealed;

/// <summary>β, γ, δ and ℓ as inputs of either network: each is the log of its ratio to its prior's centre.</summary>
internal static class RateColumns
{
    private const double PriorInfectionsPerIncubation = 2.2;
    private const double PriorSymptomaticConfirmation = 0.9;
    private const double PriorQuarantineConfirmation = 0.005;

    public static FeatureColumn<TStep>[] Of<TStep>(
        Func<TStep, NonlocalRates> rates,
        Func<TStep, double> incubationDays
    ) =>
        [
            new("log_beta", step =>
                6 * Log(rates(step).InfectionRate * incubationDays(step) / PriorInfectionsPerIncubation)
            ),
            new("log_gamma", step => 10 * Log(rates(step).SymptomaticConfirmation / PriorSymptomaticConfirmation)),
            new("log_delta", step => Log(rates(step).QuarantineConfirmation / PriorQuarantineConfirmation)),
            new("log_ell", step => Isolation(rates(step))),
        ];

    public static float Isolation(NonlocalRates rates) => 6 * Log(rates.IsolationRate);

    private static float Log(double value) => (float)Math.Log(value);
}
