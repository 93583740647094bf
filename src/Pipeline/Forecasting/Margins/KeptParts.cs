using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Reconciles a lone total, and leaves its parts alone. Its median moves to that of the sum of their paths, and its
/// spread stays its own: the parts share as much of their error as gives that spread. The sparser the parts are,
/// the less the total moves.
/// </summary>
internal sealed class KeptParts(Summation sums) : Reconciliation(sums)
{
    /// <summary>The total does not move at all once sparse parts hold this share of the cases.</summary>
    private const double UselessShare = 0.6;

    /// <summary>Its paths are the sums of its parts' while its median is this near to theirs, on the log scale.</summary>
    private const double WidestGap = 0.1;

    /// <summary>Null if too few parts have a forecast.</summary>
    public PlaceOutlook? Total => Sums.Margins is [Margin total] ? Sums.Own[total.Place] : null;

    protected override int[] Moved { get; } = Array.ConvertAll(sums.Margins, margin => margin.Place);

    /// <summary>What a user of the paths should know; null if they add up within the horizon.</summary>
    public string? FlagOfPaths =>
        Total is PlaceOutlook total
        && Enumerable.Range(0, Math.Min(total.InHorizon, total.Ahead.Length)).Count(StaysApartAt) is > 0 and int periods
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

        return [.. summed.Select((sums, step) => StaysApartAt(step) ? OwnAtRanksOf(sums, step) : sums)];

        double[] OwnAtRanksOf(double[] sums, int step) =>
            Array.ConvertAll(Copula.ByRank(sums), deviate =>
                Total!.AsReported(Quantiles.CountAt(Total.Ahead[step], deviate))
            );
    }

    protected override double[][] Agreed(int periodsAhead, Sparsity sparsity, Func<int, double[]> quantilesOf)
    {
        double[] own = quantilesOf(Sums.Margins[0].Place);
        double[][] parts = [.. Parts.Select(quantilesOf)];
        double factor = Math.Exp(WeightOf(parts, sparsity) * GapOf(own, parts));
        return
        [
            Array.ConvertAll(own, count => Math.Max(0, ((count + LogHistory.Offset) * factor) - LogHistory.Offset)),
        ];
    }

    private static double WeightOf(double[][] parts, Sparsity sparsity) =>
        Math.Clamp((UselessShare - sparsity.ShareIn(parts)) / (UselessShare - Sparsity.HarmlessShare), 0, 1);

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

    /// <summary>How far the median of the parts' sum lies above the total's own, on the log scale.</summary>
    private double GapOf(double[] own, double[][] parts)
    {
        double median = Sums.Margins[0].Factor * MedianOfSum(own, parts);
        return Math.Log((median + LogHistory.Offset) / (own[Quantiles.Median] + LogHistory.Offset));
    }

    /// <summary>Whether the total stays too far from its parts to be their sum.</summary>
    private bool StaysApartAt(int step)
    {
        double[][] parts = Array.ConvertAll(Parts, part => AheadOf(Sums.Own[part], Total!.EndOf(0)).At(step));
        double weight = WeightOf(parts, new Sparsity(Total!.Period.InWeekOrMonth));
        return (1 - weight) * Math.Abs(GapOf(Total.Ahead[step], parts)) > WidestGap;
    }

    /// <summary>A part's entry for one of the total's. A late part's are further on, as far as it has any.</summary>
    private int StepOf(PlaceOutlook part, int step) =>
        Math.Min(part.IndexOf(Total!.EndOf(step)), part.Ahead.Length - 1);
}
