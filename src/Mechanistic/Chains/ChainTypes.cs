namespace FudanCcdc.Mechanistic.Chains;

/// <summary>Which paper's equation for G a chain follows.</summary>
public enum ChainVariant
{
    /// <summary>The Iran paper's (3): no more people leave isolation in a day than are confirmed.</summary>
    Capped,

    /// <summary>The Singapore papers', without that limit.</summary>
    Plain,
}

/// <summary>One chain of transmission.</summary>
/// <param name="StartDay">The day on which its seed is infected.</param>
/// <param name="InfectionRate">β, per day.</param>
/// <param name="IsolationRate">ℓ, per day. It may exceed 1.</param>
/// <param name="Seed">The number infected on the start day.</param>
public sealed record Chain(int StartDay, double InfectionRate, double IsolationRate, double Seed = 1)
{
    /// <summary>Later rates, in order of day. One change makes the Singapore paper's two-stage chain.</summary>
    public IReadOnlyList<RateChange> Changes { get; init; } = [];
}

/// <summary>The rates of a chain from a day on.</summary>
/// <param name="Day">The first day with the new rates.</param>
/// <param name="InfectionRate">β.</param>
/// <param name="IsolationRate">ℓ.</param>
public readonly record struct RateChange(int Day, double InfectionRate, double IsolationRate);

/// <summary>The state of a chain on a day.</summary>
/// <param name="Infected">I, cumulative.</param>
/// <param name="Confirmed">J, cumulative.</param>
/// <param name="Isolated">G: isolated, but not confirmed.</param>
/// <param name="Infectious">I₀: neither isolated nor confirmed.</param>
public readonly record struct ChainDay(double Infected, double Confirmed, double Isolated, double Infectious);
