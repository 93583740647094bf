namespace FudanCcdc.Pipeline.Forecasting;

/// <summary>A hierarchy with each series' own forecast: which of them take part, and how they add up.</summary>
internal sealed class Summation
{
    /// <summary>A margin is flagged if it is this much more or less than the sum of its cells.</summary>
    private const double NotableRemainder = 0.005;

    /// <param name="hierarchy">How they add up.</param>
    /// <param name="own">Each series' own forecast, in the hierarchy's order.</param>
    public Summation(Hierarchy hierarchy, PlaceOutlook[] own)
    {
        Hierarchy = hierarchy;
        Own = own;
        Cells = Array.FindAll(hierarchy.Cells, IsForecast);
        Dictionary<int, int> indexOf = Cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        Margins =
        [
            .. hierarchy
                .Margins.Where(IsForecast)
                .Select(MarginOf)
                .Where(margin => margin.Cells.Length > 0 && double.IsFinite(margin.Factor)),
        ];
        Places = [.. Cells, .. Margins.Select(margin => margin.Place)];

        bool IsForecast(int place) => own[place].Ahead.Length > 0;

        History[] HistoriesOf(int[] places) => Array.ConvertAll(places, place => own[place].History);

        Margin MarginOf(int place)
        {
            int[] parts = Array.FindAll(hierarchy.Nodes[place].Cells, IsForecast);
            History[] histories = HistoriesOf(parts);
            double factor =
                hierarchy.Kind == HierarchyKind.Added
                    ? Margin.FactorOfSum(HistoriesOf(hierarchy.Nodes[place].Cells), histories)
                    : Margin.FactorOf(own[place].History, histories, hierarchy.Kind == HierarchyKind.Declared);
            return new Margin(place, Array.ConvertAll(parts, part => indexOf[part]), factor);
        }
    }

    public Hierarchy Hierarchy { get; }

    public PlaceOutlook[] Own { get; }

    /// <summary>The places of the cells that have a forecast.</summary>
    public int[] Cells { get; }

    public Margin[] Margins { get; }

    /// <summary>Those of the cells, and then of the margins.</summary>
    public int[] Places { get; }

    /// <summary>Each cell as the sum of itself, and then the margins.</summary>
    public IEnumerable<Margin> Series =>
        Cells.Select((place, cell) => new Margin(place, [cell], Factor: 1)).Concat(Margins);

    /// <summary>The first period that any series lacks. A late one's lies before the others'.</summary>
    public DateOnly FirstEnd => Places.Min(place => Own[place].EndOf(0));

    /// <summary>What a user should know of each margin. A found total is only a guess, and an added sum says itself if it is late.</summary>
    public IEnumerable<(int Place, string Flag)> Flags()
    {
        Dictionary<int, double> factors = Margins.ToDictionary(margin => margin.Place, margin => margin.Factor);
        return from place in Hierarchy.Kind == HierarchyKind.Found ? [] : Hierarchy.Margins
            from flag in (string?[])[RemainderOf(factors.GetValueOrDefault(place, double.NaN)), LatenessOf(place)]
            where flag is not null
            select (place, flag);
    }

    private static string? RemainderOf(double factor) =>
        double.IsNaN(factor) ? "unreconciled: the parts that have a forecast are far from adding up to it"
        : Math.Abs(factor - 1) > NotableRemainder
            ? $"remainder: it is {factor.Fixed(3)} times the sum of the parts that have a forecast, and so are its paths"
        : null;

    private string? LatenessOf(int margin)
    {
        DateOnly last = Own[margin].History.LastDay;
        bool isLate =
            Hierarchy.Kind == HierarchyKind.Declared
            && Own[margin].Failure is null
            && Hierarchy.Nodes[margin].Cells.Any(cell => Own[cell].Failure is null && Own[cell].History.LastDay > last);
        return isLate ? $"stale: it ends on {last.Iso()}, since a part has not reported after that" : null;
    }
}
