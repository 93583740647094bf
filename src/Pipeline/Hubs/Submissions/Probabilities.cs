namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Turns a tally of paths into a pmf.</summary>
internal static class Probabilities
{
    /// <summary>Probabilities are whole millionths, so that they sum to 1 as written.</summary>
    private const double Parts = 1_000_000;

    /// <summary>Added to each possible outcome (Jeffreys' prior), since a log score of a zero is infinite.</summary>
    private const double PriorPaths = 0.5;

    public static double[] From(double[] tally, Func<int, bool> isPossible)
    {
        double[] weights = [.. tally.Select((paths, outcome) => isPossible(outcome) ? paths + PriorPaths : 0)];
        double total = weights.Sum();
        double[] parts = Array.ConvertAll(weights, weight => Math.Round(Parts * weight / total));
        parts[Array.IndexOf(parts, parts.Max())] += Parts - parts.Sum();
        return Array.ConvertAll(parts, part => part / Parts);
    }
}
