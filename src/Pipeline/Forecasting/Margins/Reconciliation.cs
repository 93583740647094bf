namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>
/// Makes the forecasts of a hierarchy add up. Its quantiles and its paths both come from the series' own forecasts, by
/// drawing the cells together and taking the <see cref="LevelMean"/>.
/// </summary>
internal sealed class Reconciliation
{
    private const int Draws = 1000;
    private const double Hundredth = 0.01;

    /// <summary>A margin is flagged if it is this much more or less than the sum of its cells.</summary>
    private const double NotableRemainder = 0.005;

    private readonly PlaceOutlook[] own;
    private readonly Hierarchy hierarchy;

    /// <summary>The places of the cells that have a forecast.</summary>
    private readonly int[] cells;
    private readonly LogHistory[] logs;
    private readonly Margin[] margins;
    private readonly LevelMean mean;

    /// <param name="hierarchy">How they add up.</param>
    /// <param name="own">Each series' own forecast, in the hierarchy's order.</param>
    public Reconciliation(Hierarchy hierarchy, PlaceOutlook[] own)
    {
        this.own = own;
        this.hierarchy = hierarchy;
        cells = Array.FindAll(hierarchy.Cells, IsForecast);
        logs = Cores.Map(cells, cell => LogHistory.Of(own[cell].History));
        Dictionary<int, int> indexOf = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        margins =
        [
            .. hierarchy
                .Margins.Where(IsForecast)
                .Select(MarginOf)
                .Where(margin => margin.Cells.Length > 0 && double.IsFinite(margin.Factor)),
        ];
        double[] sizes = Array.ConvertAll(logs, past =>
            Hundredth + Repairs.Total(past.Last(past.Period.InYear).Counts.Span).Sum
        );
        mean = new LevelMean(margins, sizes, unit: cells.All(cell => own[cell].AreWhole) ? 1 : Hundredth);

        bool IsForecast(int place) => own[place].Ahead.Length > 0;

        Margin MarginOf(int place)
        {
            int[] parts = Array.FindAll(hierarchy.Nodes[place].Cells, IsForecast);
            double factor = Totals.Factor(
                own[place].History,
                Array.ConvertAll(parts, part => own[part].History),
                isKnownSum: true
            );
            return new Margin(place, Array.ConvertAll(parts, part => indexOf[part]), factor);
        }
    }

    /// <summary>Whether the cells keep their own forecasts, and only the margins change. A benchmark compares the two.</summary>
    public bool IsBottomUp { get; init; }

    /// <summary>Each series' own forecast, in the hierarchy's order.</summary>
    public PlaceOutlook[] Own => own;

    private IEnumerable<int> Places => cells.Concat(margins.Select(margin => margin.Place));

    private Period Period => own[cells[0]].Period;

    /// <summary>The first period that any series lacks. A late one's lies before the others'.</summary>
    private DateOnly FirstEnd => Places.Min(place => own[place].EndOf(0));

    /// <summary>Every series with the quantiles of its reconciled draws.</summary>
    public PlaceOutlook[] Outlooks()
    {
        PlaceOutlook[] made = [.. own];
        if (margins.Length > 0)
        {
            DateOnly first = FirstEnd;
            int perStep = Period.InWeekOrMonth;
            Dictionary<int, double[][]> ahead = Reconciled(
                place => place.Ahead,
                place => -place.IndexOf(first),
                perStep,
                Before
            );
            Dictionary<int, double[][]> rises = Reconciled(RisesOf, place => -place.IndexOf(first), perStep);
            Dictionary<int, double[][]> sevenDays = Reconciled(place => place.SevenDays, _ => 0, perStep: 1);
            Dictionary<int, double[][]> weeks = Reconciled(place => place.NextWeeks, _ => 0, perStep: 1);
            foreach (int place in Places)
            {
                made[place] = own[place].With(ahead[place], rises[place], sevenDays[place], weeks[place]);
            }
        }

        Dictionary<int, double> factors = margins.ToDictionary(margin => margin.Place, margin => margin.Factor);
        foreach (int place in hierarchy.Margins)
        {
            string?[] flags = [FlagOf(factors.GetValueOrDefault(place, double.NaN)), LatenessOf(place)];
            made[place] = made[place] with { Flags = [.. made[place].Flags, .. flags.OfType<string>()] };
        }

        return made;
    }

    /// <summary>Joint paths up to a date.</summary>
    /// <returns>A location's counts by period and then path; null if it takes no part.</returns>
    public Func<string, double[][]?> Paths(DateOnly last, int count, int seed)
    {
        if (cells.Length == 0)
        {
            return _ => null;
        }

        DateOnly first = FirstEnd;
        var random = new Random(seed);
        IEnumerator<double[][]> trends = Weights(Copula.Of(own[cells[0]]), count, random);
        IEnumerator<double[][]> noises = Weights(Copula.PureNoise, count, random);
        int?[][] grades = Cores.Map(cells, cell => SamplePaths.NoiseGrades(own[cell]).ToArray());
        Dependence? dependence = null;
        List<double[][]> byPeriod = [];
        foreach ((int step, DateOnly end) in Period.Ends(first, Period.Between(first, last) + 1).Index())
        {
            trends.MoveNext();
            noises.MoveNext();
            dependence = DependenceAt(step / Period.InWeekOrMonth, dependence);
            double[][] deviates = Cores.Map([.. cells.Index()], cell =>
            {
                int? grade = grades[cell.Index][
                    Math.Clamp(own[cell.Item].IndexOf(end), 0, grades[cell.Index].Length - 1)
                ];
                double[] trend = dependence.Blend(cell.Index, trends.Current);
                return grade is null
                    ? Copula.ByRank(trend)
                    : Copula.Joined(trend, dependence.Blend(cell.Index, noises.Current), OwnNoise.ShareOf(grade.Value));
            });
            byPeriod.Add(
                Drawn(deviates, place =>
                    At(own[place].Ahead, own[place].IndexOf(end), index => Before(own[place], index))
                )
            );
        }

        Dictionary<string, Margin> sums = cells
            .Select((place, cell) => new Margin(place, [cell], Factor: 1))
            .Concat(margins)
            .ToDictionary(sum => own[sum.Place].Location);
        return location =>
            sums.GetValueOrDefault(location) is Margin sum
                ? [.. byPeriod.Skip(-own[sum.Place].IndexOf(first)).Select(sum.SumOf)]
                : null;
    }

    private string? LatenessOf(int margin)
    {
        DateOnly last = own[margin].History.LastDay;
        bool isLate =
            own[margin].Failure is null
            && hierarchy.Nodes[margin].Cells.Any(cell => own[cell].Failure is null && own[cell].History.LastDay > last);
        return isLate ? $"stale: it ends on {last.Iso()}, since a part has not reported after that" : null;
    }

    private static string? FlagOf(double factor) =>
        double.IsNaN(factor) ? "unreconciled: the parts that have a forecast are far from adding up to it"
        : Math.Abs(factor - 1) > NotableRemainder
            ? $"remainder: it is {factor.Fixed(3)} times the sum of the parts that have a forecast, and so are its paths"
        : null;

    /// <summary>The nowcast of a period that one series has reported, and a later one has not.</summary>
    private static double[] Before(PlaceOutlook place, int index) =>
        place.CountsOf(place.EndOf(index)) ?? place.Ahead[0];

    /// <summary>A list's last entry holds for later ones.</summary>
    private static double[] At(double[][] targets, int index, Func<int, double[]> before) =>
        index < 0 ? before(index) : targets[Math.Min(index, targets.Length - 1)];

    private static double[][] RisesOf(PlaceOutlook place)
    {
        double known = place.Totals.Length == 0 ? 0 : place.KnownTotal;
        return Array.ConvertAll(place.Totals, totals => Array.ConvertAll(totals, total => Math.Max(0, total - known)));
    }

    /// <summary>Period after period, the weights of a <see cref="Dependence"/>. Each follows the copula through time.</summary>
    private static IEnumerator<double[][]> Weights(Copula copula, int count, Random random)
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

    private Dependence DependenceAt(int step, Dependence? last) =>
        Dependence.LeadFor(step + 1) is int lead && lead == last?.Lead ? last : new Dependence(logs, lead);

    /// <summary>Reconciles one list of targets, such as the weeks ahead.</summary>
    /// <param name="targetsOf">A series' own quantiles of each.</param>
    /// <param name="firstOf">The step at which its list begins.</param>
    /// <param name="perStep">How many targets make a week or a month.</param>
    /// <param name="before">Its quantiles before that; zeros if null.</param>
    private Dictionary<int, double[][]> Reconciled(
        Func<PlaceOutlook, double[][]> targetsOf,
        Func<PlaceOutlook, int> firstOf,
        int perStep,
        Func<PlaceOutlook, int, double[]>? before = null
    )
    {
        Dictionary<int, double[][]> given = Places.ToDictionary(place => place, place => targetsOf(own[place]));
        if (given.Values.Any(targets => targets.Length == 0))
        {
            return given;
        }

        // Every target has the same weights, so that the quantiles change smoothly from one to the next.
        IEnumerator<double[][]> weights = Weights(Copula.PureNoise, Draws, new Random(0));
        weights.MoveNext();
        Dictionary<int, double[][]> made = given.ToDictionary(
            place => place.Key,
            place => new double[place.Value.Length][]
        );
        int[] places = [.. Places];
        int steps = places.Max(place => firstOf(own[place]) + given[place].Length);
        Dependence? dependence = null;
        double[][] deviates = [];
        for (int step = 0; step < steps; step++)
        {
            Dependence next = DependenceAt(step / perStep, dependence);
            if (next != dependence)
            {
                dependence = next;
                deviates = Cores.Map([.. cells.Index()], cell =>
                    Copula.ByRank(next.Blend(cell.Index, weights.Current))
                );
            }

            double[][] draws = Drawn(deviates, place =>
                At(given[place], step - firstOf(own[place]), index =>
                    before?.Invoke(own[place], index) ?? new double[Quantiles.Count]
                )
            );
            double[][] quantiles =
            [
                .. Cores.Map(draws, cell => DrawQuantiles.Of(cell)),
                .. Cores.Map(margins, margin => DrawQuantiles.Of(margin.SumOf(draws))),
            ];
            foreach ((int place, double[] values) in places.Zip(quantiles))
            {
                if (step - firstOf(own[place]) is >= 0 and int index && index < made[place].Length)
                {
                    made[place][index] = values;
                }
            }
        }

        return made;
    }

    /// <summary>The cells' reconciled draws of one target.</summary>
    private double[][] Drawn(double[][] deviates, Func<int, double[]> quantilesOf)
    {
        double[][] draws = Cores.Map([.. cells.Index()], cell =>
        {
            double[] quantiles = quantilesOf(cell.Item);
            return Array.ConvertAll(deviates[cell.Index], deviate => Quantiles.CountAt(quantiles, deviate));
        });
        if (!IsBottomUp)
        {
            mean.Apply(draws, quantilesOf);
        }

        return draws;
    }
}
