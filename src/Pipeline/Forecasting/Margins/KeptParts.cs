using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Reconciles a lone total, and leaves its parts alone. Its median moves to that of the sum of their paths, and its
/// spread stays its own: the parts share as much of their error as gives that spread. The sparser the parts are,
/// the less the total moves.
/// </summary>
internal sealed class KeptParts(Summation sums) : Reconciliation(sums)
{
    /// <summary>The total moves all the way while sparse parts hold up to the first share of the cases, and not at all from the second.</summary>
    private const double HarmlessShare = 0.2;
    private const double UselessShare = 0.6;

    /// <summary>Its paths are the sums of its parts' where it has moved at least this much of the way.</summary>
    private const double LeastWeightOfPaths = 0.5;

    /// <summary>Null if too few parts have a forecast.</summary>
    public PlaceOutlook? Total => Sums.Margins is [Margin total] ? Sums.Own[total.Place] : null;

    protected override int[] Moved { get; } = Array.ConvertAll(sums.Margins, margin => margin.Place);

    /// <summary>What a user of the paths should know; null if they add up within the horizon.</summary>
    public string? FlagOfPaths =>
        Total is PlaceOutlook total
        && Enumerable.Range(0, Math.Min(total.InHorizon, total.Ahead.Length)).Count(IsSparseAt) is > 0 and int periods
            ? $"unreconciled: in {periods} of the {total.Period.Name}s ahead its parts have too few cases to add up, so it is not the sum of their samples"
            : null;

    private int[] Parts => field ??= Array.ConvertAll(Sums.Margins[0].Cells, cell => Sums.Cells[cell]);

    /// <summary>The correlation of the parts' errors in each period from the one that holds a day, as far as the total has any.</summary>
    public double[] SharedErrors(DateOnly first)
    {
        TargetList total = AheadOf(Total!, first);
        TargetList[] parts = Array.ConvertAll(Parts, part => AheadOf(Sums.Own[part], first));
        return
        [
            .. Enumerable
                .Range(0, Math.Max(1, total.First + total.Targets.Length))
                .Select(step => SharedErrorOf(total.At(step), Array.ConvertAll(parts, part => part.At(step)))),
        ];
    }

    /// <summary>The total's counts by period and then path.</summary>
    /// <param name="periods">How many.</param>
    /// <param name="count">How many paths.</param>
    /// <param name="pathsOf">A part's, for so many periods. Few are held at a time.</param>
    public double[][] SumOfPaths(int periods, int count, Func<PlaceOutlook, int, double[][]> pathsOf)
    {
        double[][] summed = [.. Enumerable.Range(0, periods).Select(_ => new double[count])];
        foreach (PlaceOutlook[] some in Parts.Select(part => Sums.Own[part]).Chunk(4 * Environment.ProcessorCount))
        {
            double[][][] drawn = Cores.Map(some, part => pathsOf(part, StepOf(part, periods) + 1));
            foreach ((PlaceOutlook part, double[][] own) in some.Zip(drawn))
            {
                foreach ((int step, double[] sum) in summed.Index())
                {
                    TensorPrimitives.MultiplyAdd(own[StepOf(part, step)], Sums.Margins[0].Factor, sum, sum);
                }
            }
        }

        return [.. summed.Select((sums, step) => IsSparseAt(step) ? OwnAtRanksOf(sums, step) : sums)];

        double[] OwnAtRanksOf(double[] sums, int step) =>
            Array.ConvertAll(Copula.ByRank(sums), deviate =>
                Total!.AsReported(Quantiles.CountAt(Total.Ahead[step], deviate))
            );
    }

    protected override double[][] Agreed(int periodsAhead, Sparsity sparsity, Func<int, double[]> quantilesOf)
    {
        Margin total = Sums.Margins[0];
        double[] own = quantilesOf(total.Place);
        double[][] parts = [.. Parts.Select(quantilesOf)];
        double median = total.Factor * MedianOfSum(own, parts);
        double ratio = (median + LogHistory.Offset) / (own[Quantiles.Median] + LogHistory.Offset);
        double factor = Math.Pow(ratio, WeightOf(parts, sparsity));
        return
        [
            Array.ConvertAll(own, count => Math.Max(0, ((count + LogHistory.Offset) * factor) - LogHistory.Offset)),
        ];
    }

    private static double WeightOf(double[][] parts, Sparsity sparsity) =>
        Math.Clamp((UselessShare - sparsity.ShareIn(parts)) / (UselessShare - HarmlessShare), 0, 1);

    /// <summary>The correlation at which the parts' spreads give the total's own.</summary>
    private static double SharedErrorOf(double[] total, double[][] parts)
    {
        double size =
            (parts.Sum(part => part[Quantiles.Median]) + LogHistory.Offset)
            / (total[Quantiles.Median] + LogHistory.Offset);
        return SharedError.Between(size * Spread(total), Array.ConvertAll(parts, Spread));

        static double Spread(double[] quantiles) => Quantiles.CountAt(quantiles, 1) - Quantiles.CountAt(quantiles, -1);
    }

    /// <summary>
    /// Forecasts are skewed, so a sum's median lies a little over the sum of the medians. With the shared error at its
    /// median, each part gives its mean over the errors that cancel, by three-point Gauss-Hermite quadrature.
    /// </summary>
    private static double MedianOfSum(double[] total, double[][] parts)
    {
        double[] sizes = Array.ConvertAll(parts, part => part[Quantiles.Median] + LogHistory.Offset);
        double concentration = sizes.Sum(size => size * size) / Math.Pow(sizes.Sum(), 2);
        double node = Math.Sqrt(3 * (1 - SharedErrorOf(total, parts)) * (1 - concentration));
        return parts.Sum(part =>
            (Quantiles.CountAt(part, -node) + (4 * part[Quantiles.Median]) + Quantiles.CountAt(part, node)) / 6
        );
    }

    private bool IsSparseAt(int step)
    {
        double[][] parts = Array.ConvertAll(Parts, part => AheadOf(Sums.Own[part], Total!.EndOf(0)).At(step));
        return WeightOf(parts, new Sparsity(Total!.Period.InWeekOrMonth)) < LeastWeightOfPaths;
    }

    /// <summary>A part's entry for one of the total's. A late part's are further on, as far as it has any.</summary>
    private int StepOf(PlaceOutlook part, int step) =>
        Math.Min(part.IndexOf(Total!.EndOf(step)), part.Ahead.Length - 1);
}
