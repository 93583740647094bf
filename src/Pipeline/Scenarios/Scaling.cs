namespace FudanCcdc.Pipeline;

/// <summary>A what-if: a rate times a factor, from a date on.</summary>
/// <param name="Parameter">beta (infection), ell (isolation) or, in the external-source model, theta (travel).</param>
/// <param name="Factor">Zero or more.</param>
/// <param name="From">The first day with the new rate.</param>
public sealed record Scaling(string Parameter, double Factor, DateOnly From)
{
    internal bool IsValid => Parameter is "beta" or "ell" or "theta" && double.IsFinite(Factor) && Factor >= 0;

    internal string Symbol =>
        Parameter switch
        {
            "beta" => "β",
            "ell" => "ℓ",
            _ => "θ",
        };

    /// <summary>What this scaling multiplies a parameter by.</summary>
    internal double FactorOn(string parameter) => parameter == Parameter ? Factor : 1;
}

internal static class ScalingExtensions
{
    /// <summary>What some scalings multiply a parameter by on a day.</summary>
    public static double FactorOn(this IEnumerable<Scaling> scalings, string parameter, DateOnly day) =>
        scalings
            .Where(scaling => scaling.From <= day)
            .Aggregate(1.0, (product, scaling) => product * scaling.FactorOn(parameter));
}
