using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Reconciles the draws of one period. Each level gives a forecast that adds up, by scaling the cells to its own
/// margins, and the result is the mean over the levels (Hollyman, Petropoulos and Tipping 2021).
/// </summary>
/// <param name="margins">Of all levels.</param>
/// <param name="sizes">Each cell's usual count, by which a margin is divided on a path where they are all 0.</param>
/// <param name="unit">Cells are rounded to a multiple of this.</param>
internal sealed class LevelMean(Margin[] margins, double[] sizes, double unit)
{
    /// <summary>So many cases of a margin are divided by the cells' usual counts, and not by their draws.</summary>
    private const double CasesByUsualShare = 0.5;

    /// <summary>Its multiples spread evenly between whole numbers.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    private readonly ILookup<int, int> marginsOfCell = margins
        .Index()
        .SelectMany(margin => margin.Item.Cells, (margin, cell) => (cell, margin.Index))
        .ToLookup(pair => pair.cell, pair => pair.Index);

    private readonly double[] marginSizes = Array.ConvertAll(margins, margin => margin.Cells.Sum(cell => sizes[cell]));

    /// <param name="cells">Each cell's draws from its own forecast. They are replaced.</param>
    /// <param name="quantilesOf">A margin's own forecast, by its place in the panel.</param>
    public void Apply(double[][] cells, Func<int, double[]> quantilesOf)
    {
        double[][] factors = Cores.Map(margins, margin => FactorsOf(margin, cells, quantilesOf(margin.Place)));
        double[][] means = Cores.Map([.. cells.Index()], cell => MeanOf(cell.Index, cell.Item, factors));
        means.CopyTo(cells);
        Round(cells);
    }

    /// <summary>A margin is drawn at the rank that its cells' sum has, so that averaging the two narrows neither.</summary>
    private static double[] FactorsOf(Margin margin, double[][] cells, double[] quantiles)
    {
        double[] sums = margin.SumOf(cells);
        double[] deviates = Copula.ByRank(sums);
        var factors = new double[sums.Length];
        for (int path = 0; path < sums.Length; path++)
        {
            factors[path] =
                Quantiles.CountAt(quantiles, deviates[path]) / (sums[path] + (margin.Factor * CasesByUsualShare));
        }

        return factors;
    }

    private double[] MeanOf(int cell, double[] draws, double[][] factors)
    {
        double[] sums = [.. draws];
        foreach (int margin in marginsOfCell[cell])
        {
            double usual = CasesByUsualShare * sizes[cell] / marginSizes[margin];
            for (int path = 0; path < sums.Length; path++)
            {
                sums[path] += factors[margin][path] * (draws[path] + usual);
            }
        }

        TensorPrimitives.Divide(sums, 1 + marginsOfCell[cell].Count(), sums);
        return sums;
    }

    /// <summary>What one cell loses goes to the next, or many small ones would round a margin down to nothing.</summary>
    private void Round(double[][] cells)
    {
        double[] carried = [.. Enumerable.Range(1, cells[0].Length).Select(path => path * GoldenRatio % 1)];
        foreach (double[] draws in cells)
        {
            for (int path = 0; path < draws.Length; path++)
            {
                double units = (draws[path] / unit) + carried[path];
                carried[path] = units - Math.Floor(units);
                draws[path] = Math.Floor(units) * unit;
            }
        }
    }
}
