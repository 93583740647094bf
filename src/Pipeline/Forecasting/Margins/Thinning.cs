namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Lowers the forecasts of a level's sparse series (see <see cref="Sparsity"/>), until together they foresee no more than their
/// recent share of what the widest margin of their disease does.
/// </summary>
internal sealed class Thinning
{
    /// <summary>Shares are those of so many last weeks or months.</summary>
    private const int PeriodsCompared = 8;

    /// <summary>Each cell counts as having had so many cases more, so that silent ones have a share.</summary>
    private const double CasesAdded = 0.001;

    /// <summary>A mean is taken over these, which reach further into the tails than the quantiles.</summary>
    private static readonly double[] Deviates = Copula.Strata(200);

    /// <summary>The parts of each widest margin, level by level.</summary>
    private readonly Part[][] levels;

    /// <param name="sums">The hierarchy.</param>
    /// <param name="logs">The past of each of its cells.</param>
    public Thinning(Summation sums, LogHistory[] logs)
    {
        double[] recent = Array.ConvertAll(logs, past =>
            CasesAdded + Repairs.Total(past.Last(PeriodsCompared).Counts.Span).Sum
        );
        Dictionary<int, double> sizes = sums.Series.ToDictionary(
            sum => sum.Place,
            sum => sum.Cells.Sum(cell => recent[cell])
        );
        Dictionary<(int Cell, string Disease), int> widest = [];
        foreach (Margin sum in sums.Series.OrderBy(sum => LevelOf(sum.Place)))
        {
            string disease = DiseaseOf(sum);
            Array.ForEach(sum.Cells, cell => widest[(cell, disease)] = sum.Place);
        }

        IEnumerable<Part> parts = sums.Series.Select(PartOf).Where(part => part.Place != part.Whole);
        levels = [.. parts.GroupBy(part => (part.Whole, LevelOf(part.Place)), (_, level) => level.ToArray())];

        int LevelOf(int place) => sums.Hierarchy.Nodes[place].Level;

        string DiseaseOf(Margin sum) => sums.Hierarchy.DiseaseOf(sums.Hierarchy.Nodes[sum.Place]);

        Part PartOf(Margin sum)
        {
            int whole = widest[(sum.Cells[0], DiseaseOf(sum))];
            return new Part(sum.Place, whole, sizes[sum.Place] / sizes[whole]);
        }
    }

    /// <summary>One target's quantiles of each series, by its place, from its own.</summary>
    public Func<int, double[]> Applied(Func<int, double[]> quantilesOf, Sparsity sparsity)
    {
        Dictionary<int, double[]> thinned = [];
        foreach (Part[] level in levels)
        {
            Part[] sparse = Array.FindAll(level, part => SparsityOf(part) > 0);
            double foreseen = sparse.Sum(part => SparsityOf(part) * MeanOf(quantilesOf(part.Place)));
            double allowed = sparse.Sum(part => SparsityOf(part) * part.Share) * MeanOf(quantilesOf(level[0].Whole));
            foreach (Part part in foreseen > allowed ? sparse : [])
            {
                double kept = double.Lerp(1, allowed / foreseen, SparsityOf(part));
                thinned[part.Place] = Array.ConvertAll(quantilesOf(part.Place), count => kept * count);
            }
        }

        return place => thinned.GetValueOrDefault(place) ?? quantilesOf(place);

        double SparsityOf(Part part) => sparsity.Of(quantilesOf(part.Place));
    }

    private static double MeanOf(double[] quantiles) =>
        Deviates.Average(deviate => Quantiles.CountAt(quantiles, deviate));

    /// <summary>A series and the widest margin that holds it, by their places, and its recent share of that.</summary>
    private readonly record struct Part(int Place, int Whole, double Share);
}
