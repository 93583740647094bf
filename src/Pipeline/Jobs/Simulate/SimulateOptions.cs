namespace FudanCcdc.Pipeline;

/// <summary>Settings of <see cref="CaseForecasts.Simulate"/>.</summary>
public sealed record SimulateOptions
{
    /// <summary>The last day. By default, the spec's.</summary>
    public DateOnly? Until { get; init; }

    /// <summary>The location, where the spec holds the fits of several.</summary>
    public string? Location { get; init; }

    /// <summary>Rates to multiply from a date on. Scalings of one rate multiply each other.</summary>
    public IReadOnlyList<Scaling> Scalings { get; init; } = [];

    /// <summary>Chains to add to a spec of the chains model. The scalings act on them too.</summary>
    public IReadOnlyList<NewChain> NewChains { get; init; } = [];

    internal void Check()
    {
        if (Scalings.FirstOrDefault(scaling => !scaling.IsValid) is Scaling scaling)
        {
            throw new InputException(
                $"a scaling takes beta, ell or theta and a factor of zero or more, not {scaling}."
            );
        }

        if (NewChains.FirstOrDefault(chain => !chain.IsValid) is NewChain chain)
        {
            throw new InputException($"a new chain takes a β, ℓ and seed of zero or more, not {chain}.");
        }
    }
}
