namespace FudanCcdc.Pipeline.Data;

/// <summary>One series of a <see cref="Hierarchy"/>: a cell, or a margin that sums some.</summary>
/// <param name="Keys">Its value of each key.</param>
/// <param name="Cells">The cells that it holds, by their places in the table. A cell holds itself.</param>
/// <param name="Level">Series of one level never overlap. The cells are level 0.</param>
internal sealed record Node(string[] Keys, int[] Cells, int Level)
{
    public string Name => Hierarchy.NameOf(Keys);

    public bool IsMargin => Level > 0;
}

/// <summary>Where a <see cref="Hierarchy"/> comes from.</summary>
internal enum HierarchyKind
{
    /// <summary>The user's keys or parents.</summary>
    Declared,

    /// <summary>A row whose counts show it to be the others' total.</summary>
    Found,

    /// <summary>An <see cref="AddedSum"/>.</summary>
    Added,
}

/// <summary>How a table's series add up.</summary>
/// <param name="KeyNames">The headers of the keys; none where a series has only its location.</param>
/// <param name="Nodes">One for each series of the table, in its order.</param>
internal sealed record Hierarchy(string[] KeyNames, Node[] Nodes)
{
    /// <summary>A margin's value of each key that it sums over.</summary>
    public const string All = "all";

    /// <summary>A found total's part may end this many weeks or months before it.</summary>
    private const int MostPeriodsLate = 4;

    public HierarchyKind Kind { get; private init; }

    /// <summary>The place of the only margin, unless the user has declared the margins.</summary>
    public int? LoneTotal => Kind == HierarchyKind.Declared ? null : Margins[0];

    /// <summary>The places of the cells. A row that a lone total does not hold is none.</summary>
    public int[] Cells => field ??= LoneTotal is int total ? Nodes[total].Cells : Where(node => !node.IsMargin);

    /// <summary>The places of the margins.</summary>
    public int[] Margins => field ??= Where(node => node.IsMargin);

    /// <summary>
    /// The series that may learn from one another: those of one level and one disease. A margin among its own parts
    /// would count twice, and two diseases share no season.
    /// </summary>
    public IEnumerable<int[]> Peers =>
        Nodes
            .Index()
            .GroupBy(node => (node.Item.Level, DiseaseOf(node.Item)), node => node.Index)
            .Select(peers => peers.ToArray());

    /// <summary>The key that a column called location is taken for: the first of places, or else the first of no disease.</summary>
    public int PlaceKey =>
        Enumerable
            .Range(0, KeyNames.Length)
            .OrderByDescending(key => Vocabulary.Place.In(KeyNames[key]))
            .ThenBy(IsDisease)
            .FirstOrDefault();

    /// <summary>A panel's total, over the rows that report in its period and keep up with it; null if it has none.</summary>
    public static Hierarchy? FoundIn(Panel panel)
    {
        if (panel.Total < 0)
        {
            return null;
        }

        History total = panel.Histories[panel.Total];
        Node[] nodes = RowsOf(panel);
        int[] parts = [.. Enumerable.Range(0, nodes.Length).Where(place => IsPart(panel.Histories[place]))];
        nodes[panel.Total] = new Node([total.Location], parts, Level: 1);
        return new Hierarchy([], nodes) { Kind = HierarchyKind.Found };

        bool IsPart(History row) =>
            row != total
            && row.Period == total.Period
            && total.Period.Between(row.LastDay, total.LastDay) is >= 0 and int late
            && late <= (total.Period.IsDay ? 0 : MostPeriodsLate);
    }

    /// <summary>A panel's rows, and after them the sum of some.</summary>
    public static Hierarchy OfSum(Panel panel, AddedSum sum) =>
        new([], [.. RowsOf(panel), new Node([sum.Name], sum.Parts, Level: 1)]) { Kind = HierarchyKind.Added };

    public static string NameOf(IEnumerable<string> keys) => string.Join('/', keys);

    /// <summary>Refuses keys that differ and would be joined into one name, as a slash in a value can cause.</summary>
    public static void RequireOwnNames(IEnumerable<string[]> series)
    {
        foreach (IGrouping<string, string[]> alike in series.GroupBy(keys => NameOf(keys)))
        {
            if (alike.Any(keys => !keys.SequenceEqual(alike.First())))
            {
                throw new InputException(
                    $"two of its series would both be called {LocationNames.Quote(alike.Key)}. Rename a value."
                );
            }
        }
    }

    /// <summary>Empty if no key is one of diseases.</summary>
    public string DiseaseOf(Node node) => NameOf(node.Keys.Where((_, key) => IsDisease(key)));

    /// <summary>The series that counts all diseases among the same people.</summary>
    public string PeopleOf(Node node) => NameOf(node.Keys.Select((value, key) => IsDisease(key) ? All : value));

    /// <summary>For each series, its parts on each level just below it.</summary>
    public ILookup<int, int[]> Divisions()
    {
        ILookup<int, int> holders = Nodes
            .Index()
            .SelectMany(node => node.Item.Cells, (node, cell) => (cell, node.Index))
            .ToLookup(pair => pair.cell, pair => pair.Index);
        return Margins
            .SelectMany(DivisionsOf, (margin, parts) => (margin, parts))
            .ToLookup(division => division.margin, division => division.parts);

        IEnumerable<int[]> DivisionsOf(int margin)
        {
            // A part differs from its margin in one key. Of nested parts, only the widest that holds each cell is one.
            Node whole = Nodes[margin];
            return Enumerable
                .Range(0, whole.Keys.Length)
                .Select(key => whole.Cells.Select(cell => WidestPart(cell, key)).OfType<int>().Distinct().ToArray())
                .Where(parts => parts.Length > 0)
                .DefaultIfEmpty(whole.Cells);

            int? WidestPart(int cell, int key) =>
                holders[cell]
                    .Where(other => Nodes[other].Level < whole.Level && DifferOnlyIn(key, Nodes[other], whole))
                    .Cast<int?>()
                    .MaxBy(other => Nodes[other!.Value].Level);
        }
    }

    private static Node[] RowsOf(Panel panel) =>
        [.. panel.Histories.Select((row, place) => new Node([row.Location], [place], Level: 0))];

    private static bool DifferOnlyIn(int key, Node one, Node other) =>
        one.Keys.Index().All(value => (value.Item == other.Keys[value.Index]) != (value.Index == key));

    private bool IsDisease(int key) => key < KeyNames.Length && Vocabulary.Disease.In(KeyNames[key]);

    private int[] Where(Func<Node, bool> test) =>
        [.. Enumerable.Range(0, Nodes.Length).Where(place => test(Nodes[place]))];
}
