namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Reconciles by drawing the cells together, as their <see cref="Dependence"/> has it, and taking the
/// <see cref="LevelMean"/> of each draw. Its quantiles and its paths both come from the series' own forecasts.
/// </summary>
internal sealed class JointDraws : Reconciliation
{
    private const int Draws = 1000;
    private const double Hundredth = 0.01;

    private readonly PlaceOutlook[] cells;
    private readonly LogHistory[] logs;
    private readonly Thinning thinning;
    private readonly LevelMean mean;

    /// <summary>The cells' deviates at the lead that was last reconciled.</summary>
    private (int Lead, double[][] Deviates) latest;

    public JointDraws(Summation sums)
        : base(sums)
    {
        cells = Array.ConvertAll(sums.Cells, cell => sums.Own[cell]);
        logs = Cores.Map(cells, cell => LogHistory.Of(cell.History));
        double[] sizes = Array.ConvertAll(logs, past =>
            Hundredth + Repairs.Total(past.Last(past.Period.InYear).Counts.Span).Sum
        );
        thinning = new Thinning(sums);
        mean = new LevelMean(sums.Margins, sizes, unit: cells.All(cell => cell.AreWhole) ? 1 : Hundredth);
    }

    /// <summary>Whether the cells keep their own forecasts, and only the margins change. A benchmark compares the two.</summary>
    public bool IsBottomUp { get; init; }

    protected override int[] Moved => Sums.Places;

    /// <summary>Every target has the same, so that the quantiles change smoothly from one to the next.</summary>
    private static double[][] FixedWeights => field ??= Weights(Copula.PureNoise, Draws, new Random(0)).First();

    /// <summary>Joint paths up to a date.</summary>
    /// <returns>A location's counts by period and then path; null if it takes no part.</returns>
    public Func<string, double[][]?> Paths(DateOnly last, int count, int seed)
    {
        if (cells.Length == 0)
        {
            return _ => null;
        }

        DateOnly first = Sums.FirstEnd;
        Dictionary<int, TargetList> ahead = Sums.Places.ToDictionary(
            place => place,
            place => AheadOf(Sums.Own[place], first)
        );
        var sparsity = new Sparsity(cells[0].Period.InWeekOrMonth);
        double[][][] byPeriod =
        [
            .. DeviatesOfPaths(first, last, count, new Random(seed))
                .Select((deviates, step) => Drawn(deviates, sparsity, place => ahead[place].At(step))),
        ];
        Dictionary<string, Margin> sums = Sums.Series.ToDictionary(sum => Sums.Own[sum.Place].Location);
        return location =>
            sums.GetValueOrDefault(location) is Margin sum
                ? [.. byPeriod.Skip(-Sums.Own[sum.Place].IndexOf(first)).Select(sum.SumOf)]
                : null;
    }

    protected override double[][] Agreed(int periodsAhead, Sparsity sparsity, Func<int, double[]> quantilesOf)
    {
        int lead = Dependence.LeadFor(periodsAhead);
        if (latest.Lead != lead)
        {
            var dependence = new Dependence(logs, lead);
            double[][] weights = FixedWeights;
            latest = (
                lead,
                Cores.Map([.. cells.Index()], cell => Copula.ByRank(dependence.Blend(cell.Index, weights)))
            );
        }

        double[][] draws = Drawn(latest.Deviates, sparsity, quantilesOf);
        return
        [
            .. Cores.Map(draws, cell => DrawQuantiles.Of(cell)),
            .. Cores.Map(Sums.Margins, margin => DrawQuantiles.Of(margin.SumOf(draws))),
        ];
    }

    /// <summary>Period after period, the weights of a <see cref="Dependence"/>. Each follows the copula through time.</summary>
    private static IEnumerable<double[][]> Weights(Copula copula, int count, Random random)
    {
        IEnumerator<double[]>[] each =
        [
            .. Enumerable.Range(0, Dependence.Periods).Select(_ => copula.Draw(count, random).GetEnumerator()),
        ];
        while (Array.TrueForAll(each, weights => weights.MoveNext()))
        {
            yield return Array.ConvertAll(each, weights => weights.Current);
        }
    }

    /// <summary>Period after period, each cell's deviate on each path.</summary>
    private IEnumerable<double[][]> DeviatesOfPaths(DateOnly first, DateOnly last, int count, Random random)
    {
        Period period = cells[0].Period;
        int?[][] grades = Cores.Map(cells, cell => SamplePaths.NoiseGrades(cell).ToArray());
        var steps = period
            .Ends(first, period.Between(first, last) + 1)
            .Zip(Weights(Copula.Of(cells[0]), count, random), Weights(Copula.PureNoise, count, random));
        Dependence? dependence = null;
        foreach ((int step, (DateOnly end, double[][] trends, double[][] noises)) in steps.Index())
        {
            int lead = Dependence.LeadFor(1 + (step / period.InWeekOrMonth));
            dependence = lead == dependence?.Lead ? dependence : new Dependence(logs, lead);
            yield return Cores.Map([.. cells.Index()], cell =>
            {
                int? grade = grades[cell.Index][Math.Clamp(cell.Item.IndexOf(end), 0, grades[cell.Index].Length - 1)];
                double[] trend = dependence.Blend(cell.Index, trends);
                return grade is null
                    ? Copula.ByRank(trend)
                    : Copula.Joined(trend, dependence.Blend(cell.Index, noises), OwnNoise.ShareOf(grade.Value));
            });
        }
    }

    /// <summary>The cells' reconciled draws of one target.</summary>
    private double[][] Drawn(double[][] deviates, Sparsity sparsity, Func<int, double[]> quantilesOf)
    {
        if (IsBottomUp)
        {
            return DrawnFrom(quantilesOf);
        }

        Func<int, double[]> thinned = thinning.Applied(quantilesOf, sparsity);
        double[][] draws = DrawnFrom(thinned);
        mean.Apply(draws, thinned);
        return draws;

        double[][] DrawnFrom(Func<int, double[]> forecastOf) => Cores.Map([.. Sums.Cells.Index()], cell =>
            {
                double[] quantiles = forecastOf(cell.Item);
                return Array.ConvertAll(deviates[cell.Index], deviate => Quantiles.CountAt(quantiles, deviate));
            });
    }
}
