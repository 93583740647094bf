using System.Runtime.CompilerServices;

namespace FudanCcdc.Mechanistic.Chains;

/// <summary>
/// Splits the last eight weeks of a series into at most three chains, thousands of times a second. Rates and start days
/// come from a fixed grid and seeds are fitted, so each choice is a small weighted linear regression. It is
/// thread-safe.
/// </summary>
public sealed class ChainScanner
{
    /// <summary>The days that a scan sees.</summary>
    public const int Days = 56;

    /// <summary>The days after them that a scan projects.</summary>
    public const int DaysAhead = 42;

    private const int MostChains = 3;
    private const int OldestAge = 140;

    private readonly (ChainShape Shape, int Age, double Scale)[] atoms;

    /// <summary>Each atom's new cases over the window, scaled to sum to 1.</summary>
    private readonly ChainCurves curves;

    /// <summary>Builds the grid.</summary>
    /// <param name="model">The variant and kernels; the defaults if null.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChainScanner(ChainModel? model = null)
    {
        ChainShape[] shapes = ChainShapes.Of(
            model ?? new ChainModel(),
            [0.15, 0.35, 0.8, 2.5],
            [0.3, 0.12, 0.05, 0.015, 0.002, -0.05],
            OldestAge + DaysAhead + 1
        );
        var kept = new List<(ChainShape, int, double)>();
        var values = new List<double>();
        foreach (ChainShape shape in shapes)
        {
            double[] cases = [.. new double[Days], .. shape.NewCases];
            double[] curve = new double[Days];
            double[] previous = new double[Days];
            double window = 0;
            double ever = 0;
            for (int age = 0; age <= OldestAge; age++)
            {
                (window, ever) = (window + cases[Days + age] - cases[age], ever + cases[Days + age]);
                double overlap = 0;
                for (int day = 0; day < Days; day++)
                {
                    overlap += Math.Sqrt((curve[day] = cases[age + 1 + day] / window) * previous[day]);
                }

                // Skip a chain that was over before the window, and one that looks like the last (Bhattacharyya
                // overlap).
                if (age >= ChainProblem.YoungestAge && window > 1e-3 * ever && overlap < 0.9985)
                {
                    kept.Add((shape, age, 1 / window));
                    values.AddRange(curve);
                    curve.CopyTo(previous, 0);
                }
            }
        }

        (atoms, curves) = ([.. kept], new ChainCurves([.. values], Days));
    }

    /// <summary>Scans one window.</summary>
    /// <param name="counts">New cases on each of <see cref="Days"/> days; NaN for a day without a report.</param>
    public ChainScan Scan(ReadOnlySpan<double> counts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Length, Days);
        Require.Counts(counts, 1);
        using var regression = new ChainRegression(curves, counts);
        int known = Days - counts.Count(double.NaN);
        Selection best = regression.Improve(Selection.None);
        double evidence = 0;
        while (best.Atoms.Length is > 0 and < MostChains)
        {
            Selection more = regression.Improve(best);
            double gain = ChainTest.Evidence(
                regression.Deviance(best),
                regression.Deviance(more),
                known - (4 * more.Atoms.Length)
            );
            if (more.Atoms.Length <= best.Atoms.Length || gain < ChainTest.Threshold)
            {
                break;
            }

            (best, evidence) = (more, gain);
        }

        return new ChainScan([.. best.Atoms.Zip(best.Sizes, Describe).OrderBy(chain => chain.MeanDay)], evidence);
    }

    private ScannedChain Describe(int atom, double size)
    {
        (ChainShape shape, int age, double scale) = atoms[atom];
        return new ScannedChain(
            new Chain(Days - 1 - age, shape.InfectionRate, shape.IsolationRate, size * scale),
            [
                .. Enumerable
                    .Range(age - Days + 1, Days + DaysAhead)
                    .Select(day => day < 0 ? 0 : size * scale * shape.NewCases[day]),
            ]
        );
    }
}
