using FudanCcdc.Mechanistic.Chains;
using FudanCcdc.Mechanistic.Fitting;

namespace FudanCcdc.Mechanistic.Weekly;

/// <summary>A chain that was found in weekly totals.</summary>
/// <param name="InfectionRate">β, from the grid.</param>
/// <param name="IsolationRate">ℓ, from the grid.</param>
/// <param name="Totals">Its cases in each week seen, and then in each week ahead.</param>
internal sealed record WeeklyChain(double InfectionRate, double IsolationRate, double[] Totals)
{
    public double LatestWeek => Totals[WeeklyChains.Weeks - 1];
}

/// <summary>
/// Splits the last 20 weekly totals into at most three chains of the multi-chain model: a season's strains or waves.
/// As in <see cref="ChainScanner"/>, shapes come from a grid and only sizes are fitted. The grid also stretches time,
/// which stands for diseases with longer delays than the papers' COVID-19.
/// </summary>
internal static class WeeklyChains
{
    public const int Weeks = 20;
    public const int WeeksAhead = 8;

    private const int MostChains = 3;
    private const int OldestDays = 200;
    private const int DaysBetweenStarts = 3;

    /// <summary>A week's weight in the fit is this share of the next week's, since a forecast starts at the end.</summary>
    private const double WeeklyDiscount = 0.85;

    /// <summary>One more chain must remove this share of the weighted squared error that is left.</summary>
    private const double LeastGain = 0.4;

    /// <summary>Shapes whose Bhattacharyya overlap is above this are one shape.</summary>
    private const double SameShape = 0.998;

    private static readonly Lazy<(WeeklyChain[] Atoms, ChainCurves Curves)> Grid = new(BuildGrid);

    /// <summary>In order of the mean date of their cases, so the newest is last. Empty if there are no cases.</summary>
    public static WeeklyChain[] Fit(ReadOnlySpan<double> totals)
    {
        (WeeklyChain[] atoms, ChainCurves curves) = Grid.Value;
        var weights = new double[Weeks];
        double total = 0;
        for (int week = 0; week < Weeks; week++)
        {
            double around = (totals[Math.Max(0, week - 1)] + totals[week] + totals[Math.Min(Weeks - 1, week + 1)]) / 3;
            weights[week] = Math.Pow(WeeklyDiscount, Weeks - 1 - week) / CountNoise.Variance(around);
            total += weights[week] * totals[week] * totals[week];
        }

        using var regression = new ChainRegression(curves, totals, weights);
        Selection best = regression.Improve(Selection.None);
        while (best.Atoms.Length is > 0 and < MostChains)
        {
            Selection more = regression.Improve(best);
            double gain = more.Explained - best.Explained;
            if (more.Atoms.Length <= best.Atoms.Length || gain < 1 + (LeastGain * (total - best.Explained)))
            {
                break;
            }

            best = more;
        }

        IEnumerable<WeeklyChain> chains = best.Atoms.Zip(best.Sizes, (atom, size) =>
            atoms[atom] with
            {
                Totals = Array.ConvertAll(atoms[atom].Totals, share => size * share),
            }
        );
        return [.. chains.OrderBy(MeanWeek)];
    }

    /// <summary>The sum of some chains in each week seen, and then in each week ahead.</summary>
    public static double[] Sum(WeeklyChain[] chains)
    {
        var sum = new double[Weeks + WeeksAhead];
        foreach (WeeklyChain chain in chains)
        {
            System.Numerics.Tensors.TensorPrimitives.Add(sum, chain.Totals, sum);
        }

        return sum;
    }

    /// <summary>A shape's cases in the week that ends at an age, when its clock runs slower by a factor.</summary>
    public static double WeekOf(ChainShape shape, int lastAge, double stretch)
    {
        double sum = 0;
        for (int age = Math.Max(0, lastAge - 6); age <= lastAge; age++)
        {
            double position = age / stretch;
            int day = (int)position;
            if (day + 1 < shape.NewCases.Length)
            {
                sum += double.Lerp(shape.NewCases[day], shape.NewCases[day + 1], position - day);
            }
        }

        return sum;
    }

    private static double MeanWeek(WeeklyChain chain) =>
        chain.Totals.Take(Weeks).Select((cases, week) => cases * week).Sum() / chain.Totals.Take(Weeks).Sum();

    private static (WeeklyChain[], ChainCurves) BuildGrid()
    {
        var atoms = new List<WeeklyChain>();
        ChainShape[] shapes = ChainShapes.Of(
            new ChainModel(),
            [0.15, 0.35],
            [0.12, 0.015, -0.05],
            OldestDays + (7 * WeeksAhead) + 2
        );
        foreach (
            (ChainShape shape, double stretch) in shapes.SelectMany(
                shape => (double[])[1, 2],
                (shape, stretch) => (shape, stretch)
            )
        )
        {
            double[] previous = new double[Weeks];
            double ever = 0;
            for (int age = 14; age <= OldestDays; age += DaysBetweenStarts)
            {
                int firstAge = age - (7 * (Weeks - 1));
                double[] totals =
                [
                    .. Enumerable
                        .Range(0, Weeks + WeeksAhead)
                        .Select(week => WeekOf(shape, firstAge + (7 * week), stretch)),
                ];
                double seen = totals.Take(Weeks).Sum();
                ever = Math.Max(ever, seen);
                double[] shares = Array.ConvertAll(totals, cases => cases / seen);
                double overlap = previous.Zip(shares, (one, other) => Math.Sqrt(one * other)).Sum();
                if (seen > 1e-3 * ever && overlap < SameShape)
                {
                    atoms.Add(new WeeklyChain(shape.InfectionRate, shape.IsolationRate, shares));
                    previous = shares[..Weeks];
                }
            }
        }

        // Cases that belong to no wave: a chain at its critical β, for ever.
        atoms.Add(new WeeklyChain(1, 1, [.. Enumerable.Repeat(1.0 / Weeks, Weeks + WeeksAhead)]));
        return ([.. atoms], new ChainCurves([.. atoms.SelectMany(atom => atom.Totals.Take(Weeks))], Weeks));
    }
}
