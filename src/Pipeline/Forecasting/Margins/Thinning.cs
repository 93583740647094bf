using System.Numerics.Tensors;

namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Lowers the forecasts of a level's sparse series (see <see cref="Sparsity"/>) to the cases that the widest margin of their
/// disease leaves for them.
/// </summary>
internal sealed class Thinning
{
    /// <summary>A mean is taken over these, which reach further into the tails than the quantiles.</summary>
    private static readonly double[] Deviates = Copula.Strata(200);

    /// <summary>Each widest margin with its parts on one level, by their places.</summary>
    private readonly (int Whole, int[] Parts)[] levels;

    public Thinning(Summation sums)
    {
        Dictionary<(int Cell, string Disease), int> widest = [];
        foreach (Margin sum in sums.Series.OrderBy(LevelOf))
        {
            string disease = DiseaseOf(sum);
            Array.ForEach(sum.Cells, cell => widest[(cell, disease)] = sum.Place);
        }

        levels =
        [
            .. sums
                .Series.Where(sum => sum.Place != WholeOf(sum))
                .GroupBy(sum => (Whole: WholeOf(sum), Level: LevelOf(sum)), sum => sum.Place)
                .Select(level => (level.Key.Whole, level.ToArray())),
        ];

        int LevelOf(Margin sum) => sums.Hierarchy.Nodes[sum.Place].Level;

        string DiseaseOf(Margin sum) => sums.Hierarchy.DiseaseOf(sums.Hierarchy.Nodes[sum.Place]);

        int WholeOf(Margin sum) => widest[(sum.Cells[0], DiseaseOf(sum))];
    }

    /// <summary>One target's quantiles of each series, by its place, from its own.</summary>
    public Func<int, double[]> Applied(Func<int, double[]> quantilesOf, Sparsity sparsity)
    {
        Dictionary<int, double[]> thinned = [];
        foreach ((int whole, int[] parts) in levels)
        {
            double[] means = Array.ConvertAll(parts, part => MeanOf(quantilesOf(part)));
            double[] sparsities = Array.ConvertAll(parts, part => sparsity.Of(quantilesOf(part)));
            double inSparse = TensorPrimitives.Dot<double>(means, sparsities);
            double inOthers = means.Sum() - inSparse;

            // What is left beside a large part is mostly the error of two forecasts, and would hide a small part's rise.
            double inWhole = MeanOf(quantilesOf(whole));
            double allowed = Math.Max(inWhole - inOthers, Sparsity.HarmlessShare * inWhole);
            if (inSparse <= allowed)
            {
                continue;
            }

            foreach ((int part, double weight) in parts.Zip(sparsities))
            {
                double kept = double.Lerp(1, allowed / inSparse, weight);
                thinned[part] = Array.ConvertAll(quantilesOf(part), count => kept * count);
            }
        }

        return place => thinned.GetValueOrDefault(place) ?? quantilesOf(place);
    }

    private static double MeanOf(double[] quantiles) =>
        Deviates.Average(deviate => Quantiles.CountAt(quantiles, deviate));
}
