namespace FudanCcdc.Pipeline.Data;

/// <summary>Finds the margins of some keyed rows: every way to widen each key to a parent, or to all.</summary>
internal sealed class HierarchyBuilder
{
    /// <summary>The height of <see cref="Hierarchy.All"/>, above any parent's.</summary>
    private const int Top = int.MaxValue;

    private readonly string[] keyNames;
    private readonly string[][] rows;
    private readonly Parents parents;

    /// <summary>The key whose values have parents; −1 if none has.</summary>
    private readonly int nested;

    /// <summary>How many steps each area lies above the furthest row within it.</summary>
    private readonly Dictionary<string, int> heights = [];

    /// <summary>Whether one area holds all the rows, and so stands for <see cref="Hierarchy.All"/>.</summary>
    private readonly bool hasOneRoot;

    /// <param name="keyNames">None where each row has only its location.</param>
    /// <param name="rows">The keys of each series of the table.</param>
    /// <param name="parents">They belong to the key with most values among them.</param>
    /// <param name="log">Is told of areas without counts.</param>
    public HierarchyBuilder(string[] keyNames, string[][] rows, Parents parents, RunLog log)
    {
        this.keyNames = keyNames;
        this.rows = rows;
        this.parents = parents;
        nested = parents == Parents.None ? -1 : Keys.MaxBy(key => ValuesOf(key).Count(parents.Names));
        if (nested < 0)
        {
            return;
        }

        string[] locations = ValuesOf(nested);
        parents.RequireAll(locations, log);
        hasOneRoot = locations.DistinctBy(location => parents.From(location).Last()).Count() == 1;
        foreach ((int steps, string area) in locations.SelectMany(location => parents.From(location).Index()))
        {
            heights[area] = Math.Max(steps, heights.GetValueOrDefault(area));
        }
    }

    private IEnumerable<int> Keys => Enumerable.Range(0, rows[0].Length);

    /// <summary>The table's own rows come first, and then the margins that it lacks.</summary>
    public Hierarchy Build()
    {
        if (keyNames.Length > 0 && !hasOneRoot && heights.ContainsKey(Hierarchy.All))
        {
            throw new InputException(
                $"'{Hierarchy.All}' is the name of the sum of every area, and not of some. Rename that parent."
            );
        }

        (string[] Keys, int Cell)[] holdings =
        [
            .. from row in rows.Index()
            where nested < 0 || heights[row.Item[nested]] == 0
            from keys in Widened(row.Item)
            select (keys, row.Index),
        ];
        (string[] Keys, int[] Cells)[] sums =
        [
            .. holdings
                .GroupBy(holding => string.Join('\n', holding.Keys))
                .Select(sum => (sum.First().Keys, sum.Select(holding => holding.Cell).ToArray())),
        ];

        // Heights rise with the level, so a margin comes after all its parts.
        Dictionary<string, int> sizes = sums.CountBy(sum => ShapeOf(sum.Keys)).ToDictionary();
        Node[] nodes =
        [
            .. sums.Where(sum => !Repeats(sum.Keys, sizes))
                .GroupBy(sum => ShapeOf(sum.Keys))
                .OrderBy(level => Keys.Sum(key => (long)HeightOf(key, level.First().Keys[key])))
                .SelectMany((level, index) => level.Select(sum => new Node(sum.Keys, sum.Cells, index))),
        ];
        Hierarchy.RequireOwnNames(nodes.Select(node => node.Keys));

        // A parent's row with no row within it stands alone, as a cell does.
        Dictionary<string, Node> byName = nodes.ToDictionary(node => node.Name);
        Node[] own =
        [
            .. rows.Select((keys, row) => byName.GetValueOrDefault(Hierarchy.NameOf(keys)) ?? new Node(keys, [row], 0)),
        ];
        return new Hierarchy(keyNames, [.. own.Union(nodes)]);
    }

    private string[] ValuesOf(int key) => [.. rows.Select(row => row[key]).Distinct()];

    private int HeightOf(int key, string value) =>
        keyNames.Length > 0 && value == Hierarchy.All ? Top
        : key == nested ? heights[value]
        : 0;

    private string ShapeOf(string[] keys) => string.Join(',', keys.Select((value, key) => HeightOf(key, value)));

    /// <summary>A cell's own keys, and those of each margin that holds it.</summary>
    private IEnumerable<string[]> Widened(string[] cell)
    {
        IEnumerable<string[]> begun =
        [
            [],
        ];
        foreach (int key in Keys)
        {
            IEnumerable<string> values = key == nested ? parents.From(cell[key]) : [cell[key]];
            bool hasAll = keyNames.Length > 0 && !(key == nested && hasOneRoot);
            string[] choices = hasAll ? [.. values, Hierarchy.All] : [.. values];
            begun = begun.SelectMany(_ => choices, (keys, value) => (string[])[.. keys, value]);
        }

        return begun;
    }

    /// <summary>A sum over a key that the others settle, as a province settles its region, repeats a finer level.</summary>
    private bool Repeats(string[] keys, Dictionary<string, int> sizes)
    {
        int[] shape = [.. keys.Select((value, key) => HeightOf(key, value))];
        return Keys.Any(summed =>
        {
            string finer = string.Join(',', shape.Select((height, key) => key == summed ? 0 : height));
            return shape[summed] == Top && sizes.GetValueOrDefault(finer) == sizes[ShapeOf(keys)];
        });
    }
}
