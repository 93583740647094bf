namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Lowers the forecasts of a level's sparse series (see <see cref="Sparsity"/>), until together they foresee no more than their
/// recent share of what the widest margin above them does.
/// </summary>
internal sealed class Thinning
{
    /// <summary>Shares are those of so many last weeks or months.</summary>
    private const int PeriodsCompared = 8;

    /// <summary>Each cell counts as having had so many cases more, so that silent ones have a share.</summary>
    private const double CasesAdded = 0.001;

    /// <summary>A mean is taken over these, which reach further into the tails than the quantiles.</summary>
    private static readonly double[] Deviates = Copula.Strata(200);

    /// <summary>The series of each level under each widest margin, by their places, with their shares of it.</summary>
    private readonly (int Widest, (int Place, double Share)[] Series)[] levels;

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
        var widestOfCell = new int?[logs.Length];
        foreach (Margin margin in sums.Margins.OrderBy(LevelOf))
        {
            Array.ForEach(margin.Cells, cell => widestOfCell[cell] = margin.Place);
        }

        levels =
        [
            .. from sum in sums.Series
            let widest = widestOfCell[sum.Cells[0]] ?? sum.Place
            where widest != sum.Place
            group (sum.Place, sizes[sum.Place] / sizes[widest]) by (Widest: widest, Level: LevelOf(sum)) into level
            select (level.Key.Widest, level.ToArray()),
        ];

        int LevelOf(Margin sum) => sums.Hierarchy.Nodes[sum.Place].Level;
    }

    /// <summary>One target's quantiles of each series, by its place, from its own.</summary>
    public Func<int, double[]> Applied(Func<int, double[]> quantilesOf)
    {
        Dictionary<int, double[]> thinned = [];
        foreach ((int widest, (int Place, double Share)[] series) in levels)
        {
            (int Place, double Share, double Sparsity)[] sparse =
            [
                .. series
                    .Select(one => (one.Place, one.Share, Sparsity: Sparsity.Of(quantilesOf(one.Place))))
                    .Where(one => one.Sparsity > 0),
            ];
            double foreseen = sparse.Sum(one => one.Sparsity * MeanOf(quantilesOf(one.Place)));
            double allowed = sparse.Sum(one => one.Sparsity * one.Share) * MeanOf(quantilesOf(widest));
            foreach ((int place, _, double sparsity) in foreseen > allowed ? sparse : [])
            {
                double kept = double.Lerp(1, allowed / foreseen, sparsity);
                thinned[place] = Array.ConvertAll(quantilesOf(place), count => kept * count);
            }
        }

        return place => thinned.GetValueOrDefault(place) ?? quantilesOf(place);
    }

    private static double MeanOf(double[] quantiles) =>
        Deviates.Average(deviate => Quantiles.CountAt(quantiles, deviate));
}
