namespace FudanCcdc.Mechanistic.Seasonal;

/// <summary>The state of an <see cref="ImmunityModel"/> on the eve of a day.</summary>
/// <param name="Hidden">H, the cases that can still infect.</param>
/// <param name="Immunity">M, where e^−M is the susceptible share against its value without these cases.</param>
internal readonly record struct ImmuneState(double Hidden, double Immunity);

/// <summary>
/// The nonlocal model with waning immunity, by day and in reported cases:
/// <code>ΔI = imports + β · e^−M · H,   ΔH = ΔI − H / generation,   ΔM = κ · ΔI − M / waning</code>
/// Hidden cases are removed once a generation, so ℓ = 1 / R with R = β · e^−M · generation.
/// </summary>
/// <param name="GenerationDays">The mean time for which a case is hidden, 1 or more.</param>
/// <param name="ImmunityOfCase">κ. It also stands for the infections that go unreported with each case.</param>
/// <param name="WaningDays">The mean time for which immunity lasts.</param>
/// <param name="Imports">Cases a day that do not come from local transmission.</param>
internal sealed record ImmunityModel(double GenerationDays, double ImmunityOfCase, double WaningDays, double Imports)
{
    /// <summary>The state that a steady level of cases leads to, but for its immunity.</summary>
    public ImmuneState Steady(double cases, double immunity = 0) => new(cases * GenerationDays, immunity);

    /// <summary>The β with which a state gives a day's cases. They must be more than the imports.</summary>
    public double InfectionRate(ImmuneState state, double cases) =>
        (cases - Imports) * Math.Exp(state.Immunity) / state.Hidden;

    /// <summary>A day's cases.</summary>
    public double Cases(ImmuneState state, double infectionRate) =>
        Imports + (infectionRate * Math.Exp(-state.Immunity) * state.Hidden);

    /// <summary>The state after a day with so many cases, on which removal is faster by a factor.</summary>
    public ImmuneState After(ImmuneState state, double cases, double isolationFactor = 1) =>
        new(
            (state.Hidden * Math.Max(0, 1 - (isolationFactor / GenerationDays))) + cases,
            (state.Immunity * (1 - (1 / WaningDays))) + (ImmunityOfCase * cases)
        );

    /// <summary>
    /// Finds the β that some days' cases imply, and runs them again with β and the removal of hidden cases multiplied.
    /// Until a factor differs from 1 the cases stay exactly as they are.
    /// </summary>
    public double[] Rerun(ReadOnlySpan<double> cases, Func<int, (double Infection, double Isolation)> factorsOn)
    {
        var changed = new double[cases.Length];
        ImmuneState given = Steady(cases[0]);
        ImmuneState other = given;
        for (int day = 0; day < cases.Length; day++)
        {
            (double infection, double isolation) = factorsOn(day);
            bool isAsGiven = infection == 1 && other == given;
            changed[day] = isAsGiven ? cases[day] : Cases(other, infection * InfectionRate(given, cases[day]));
            given = After(given, cases[day]);
            other = After(other, changed[day], isolation);
        }

        return changed;
    }
}
