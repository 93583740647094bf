namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Chooses the columns that place a line list's cases, and names each place.</summary>
internal sealed class LineListPlaces
{
    /// <summary>A column of names is one of places, not of people, if each name has at least so many rows.</summary>
    private const int FewestRowsPerPlace = 5;

    private static readonly Vocabulary Elsewhere = new("birth* born travel* origin* expos* infect* acqui* source type");
    private static readonly Vocabulary NamesOf = new("name nombre nom nome naam");
    private static readonly Vocabulary NotPlaces = new(
        "first last given family patient disease pathogen variant test lab"
    );

    private readonly Sheet sheet;

    /// <summary>The column in which the user's locations were found.</summary>
    private readonly int? asked;

    private readonly bool areKeys;

    public LineListPlaces(Sheet sheet, int[] dateColumns, ReadOptions options, Action<IRowSink> scan)
    {
        this.sheet = sheet;
        areKeys = options.By.Count > 0;
        if (areKeys)
        {
            Columns = [.. options.Keys.Select(key => sheet.Column(key, "--by")).Distinct()];
            return;
        }

        if (options.LocationColumn is string given)
        {
            Columns = [sheet.Column(given, "--location-column")];
            return;
        }

        int[] summed = [.. options.SumOver.Select(name => sheet.Column(name, "--sum-over"))];
        int[] free = [.. sheet.Columns.Except(dateColumns).Except(summed)];
        int[] usual = UsualColumns(free);
        asked = options.Locations.Count == 0 ? null : ColumnHolding(options.Locations, free, usual, scan);
        Columns = asked is int column && !usual.Contains(column) ? [column] : usual;
    }

    public int[] Columns { get; }

    /// <summary>
    /// The cells that name each combination of the columns' values, and the columns that made them. Keys have a cell each.
    /// Otherwise there is one name, widest area first.
    /// </summary>
    public (string[][] Cells, int[] Columns) Name(IReadOnlyList<string[]> places)
    {
        if (areKeys)
        {
            return ([.. places], Columns);
        }

        List<int> levels = [];
        foreach (int level in Enumerable.Range(0, Columns.Length).OrderBy(level => CountOf([level])))
        {
            bool isAsked = Columns[level] == asked;
            if (isAsked || CountOf([.. levels, level]) > CountOf(levels))
            {
                levels.Add(level);
            }

            if (isAsked)
            {
                break;
            }
        }

        if (levels.Count == 0 && Columns.Length > 0)
        {
            levels.Add(0);
        }

        return ([.. places.Select(place => CellsOf(place, levels))], [.. levels.Select(level => Columns[level])]);

        int CountOf(List<int> chosen) => places.Select(place => NameOf(place, chosen)).Distinct().Count();
    }

    /// <summary>A place's one cell; none in a list without places.</summary>
    public static string[] CellsOf(string[] place, IReadOnlyList<int> levels) =>
        levels.Count == 0 ? [] : [NameOf(place, levels)];

    private static string NameOf(string[] place, IEnumerable<int> levels) =>
        string.Join('/', levels.Select(level => place[level] == "" ? PlaceNames.Unassigned : place[level]));

    /// <summary>Text under a header of places; otherwise the widest division that is headed as a name.</summary>
    private int[] UsualColumns(int[] free)
    {
        int[] texts = Array.FindAll(free, column =>
            sheet.ContentOf(column) == Content.Text && !Says(Elsewhere, column)
        );
        int[] places = Array.FindAll(texts, column => Says(Vocabulary.Place, column));
        int[] inWords = Array.FindAll(places, column => !Says(Vocabulary.Code, column));
        if (places.Length > 0)
        {
            return inWords.Length > 0 ? inWords : places;
        }

        return
        [
            .. texts
                .Where(column => Says(NamesOf, column) && !Says(NotPlaces, column))
                .Where(column => FewestRowsPerPlace * ValuesIn(column) <= sheet.Rows.Length)
                .OrderBy(ValuesIn)
                .Take(1),
        ];
    }

    private int ValuesIn(int column) => sheet.Cells(column).Distinct().Count();

    private bool Says(Vocabulary words, int column) => words.In(sheet.Headers[column]);

    /// <summary>All rows are searched, since a place's first case may come late.</summary>
    private int? ColumnHolding(IReadOnlyList<string> wanted, int[] free, int[] usual, Action<IRowSink> scan)
    {
        var search = new Search(wanted);
        scan(search);
        int[] holders = Array.FindAll(free, search.Holders.Contains);
        int[] likely = holders.Any(usual.Contains) ? [.. holders.Intersect(usual)] : holders;
        if (likely.Length > 1)
        {
            throw Remedy.Offer(
                $"{LocationNames.Some(wanted)} can be found in the columns {sheet.Names(likely)}. "
                    + $"Choose one, as in --location-column '{sheet.Headers[likely[0]]}'.",
                "--location-column",
                sheet.Keys[likely[0]]
            );
        }

        return likely is [int only] ? only : null;
    }

    /// <summary>Finds the columns that hold any of some names.</summary>
    private sealed class Search(IReadOnlyList<string> wanted) : IRowSink
    {
        private readonly string[] plain = [.. wanted.Select(PlainSpelling.Of)];
        private int column;

        public HashSet<int> Holders { get; } = [];

        public void Add(ReadOnlySpan<char> text)
        {
            ReadOnlySpan<char> cell =
                System.Text.Ascii.IsValid(text) && !text.Contains('_')
                    ? text.Trim()
                    : PlainSpelling.Of(text.ToString());
            foreach (string name in plain)
            {
                if (cell.Equals(name, StringComparison.OrdinalIgnoreCase))
                {
                    Holders.Add(column);
                }
            }

            column++;
        }

        public void EndRow() => column = 0;
    }
}
