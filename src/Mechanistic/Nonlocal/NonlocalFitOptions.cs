using FudanCcdc.Mechanistic.Kernels;

namespace FudanCcdc.Mechanistic.Nonlocal;

/// <summary>What a nonlocal fit minimises, besides its priors.</summary>
public enum NonlocalObjective
{
    /// <summary>Daily counts, each weighed by its negative binomial noise. Best for forecasting.</summary>
    Counts,

    /// <summary>The paper's (3.1): the ℓ² distance between cumulative curves.</summary>
    Cumulative,
}

/// <summary>Settings of a nonlocal fit.</summary>
public sealed record NonlocalFitOptions
{
    /// <summary>The loss; daily counts by default.</summary>
    public NonlocalObjective Objective { get; init; }

    /// <summary>The incubation kernel p; the paper's by default.</summary>
    public DelayKernel Incubation { get; init; } = DelayKernel.TaiwanIncubation;

    /// <summary>The fit stops when a step gains less than this fraction of the loss.</summary>
    public double Tolerance { get; init; } = 1e-4;
}
