namespace FudanCcdc.Pipeline.Data.Reading;

internal enum Content
{
    Empty,
    Dates,
    Numbers,
    Text,
}

/// <summary>A grid with its header found, its title rows skipped and the user's filters applied.</summary>
internal sealed class Sheet
{
    /// <summary>Enough to tell what a column holds, without parsing all of a large file.</summary>
    private const int RowsSampled = 2000;

    /// <summary>A large prime, so that a sample keeps clear of a table's own rhythm of dates and places.</summary>
    private const long SamplingStep = 2_654_435_761;

    /// <summary>Under half, because footnotes and totals gather in the column of dates.</summary>
    private const double ShareOfDates = 0.4;

    /// <summary>Some large numbers read as dates, as 20210312 does, so dates must far outnumber the others.</summary>
    private const int DatesPerNumber = 2;

    /// <summary>The rest may be marks such as "&lt;5", which are reported if the column is used.</summary>
    private const double ShareOfNumbers = 0.5;

    private readonly Content?[] contents;

    public Sheet(Grid grid, ReadOptions options)
    {
        Grid = grid;
        int[] filled = FilledRows(grid);
        if (new HeaderSearch(grid, filled).Find() is Header header)
        {
            HeaderRow = filled[header.Index];
            HasDatesAcross = header.HasDatesAcross;
            Headers = [.. grid.Row(HeaderRow).Select(cell => cell.Text)];
            if (header.Index > 0 && !HasDatesAcross)
            {
                JoinUpperRow(filled[header.Index - 1]);
            }

            Rows = filled[(header.Index + 1)..];
            int unnamed =
                Math.Min(
                    grid.WrittenWidth(HeaderRow),
                    Rows.Take(HeaderSearch.RowsSearched).Select(grid.Width).DefaultIfEmpty().Max()
                ) - Headers.Length;
            Headers = [.. Headers, .. Enumerable.Repeat("", Math.Max(0, unnamed))];
        }
        else
        {
            int width = filled.Take(HeaderSearch.RowsSearched).Max(grid.Width);
            Headers = [.. Enumerable.Range(1, width).Select(column => $"column {column}")];
            Rows = filled;
        }

        contents = new Content?[Headers.Length];
        ReadingFit.RequireColumns(Signature(), options);
        foreach ((string name, string value) in options.Where)
        {
            KeepWhere(name, value);
        }
    }

    private Sheet(Grid grid)
    {
        Grid = grid;
        int[] filled = Filled(grid);

        // Titles, of one cell each, may stand over the header.
        int titles = filled
            .TakeWhile(row => grid.Row(row).Count(cell => !cell.IsEmpty) == 1)
            .Take(HeaderSearch.RowsSearched)
            .Count();
        bool isHeaded = titles < filled.Length && grid.Row(filled[titles]).All(cell => !cell.IsNumber && !cell.IsDate);
        filled = isHeaded && titles < HeaderSearch.RowsSearched ? filled[titles..] : filled;
        HeaderRow = filled.FirstOrDefault(-1);
        Headers = HeaderRow < 0 ? [] : [.. grid.Row(HeaderRow).Select(cell => cell.Text)];
        Rows = [.. filled.Skip(1)];
        contents = new Content?[Headers.Length];
    }

    public Grid Grid { get; }

    /// <summary>-1 for a table without a header.</summary>
    public int HeaderRow { get; } = -1;

    public string[] Headers { get; }

    /// <summary>
    /// A name for each column: its header, followed by # and its number if that is empty or not its alone.
    /// </summary>
    public string[] Keys => field ??= KeysFor(Headers);

    public bool HasDatesAcross { get; }

    /// <summary>The grid's rows that hold data.</summary>
    public int[] Rows { get; private set; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Headers.Length);

    /// <summary>A table that is known to start with its header, after any titles.</summary>
    public static Sheet Headed(Grid grid) => new(grid);

    /// <summary>The first of these columns that the table has, in any letter case; −1 if it has none.</summary>
    public int Find(params IEnumerable<string> names) =>
        names
            .Select(name => Array.FindIndex(Headers, header => LocationNames.Same(header, name)))
            .FirstOrDefault(column => column >= 0, -1);

    /// <summary>Empty for the column −1.</summary>
    public string Text(int row, int column) => column < 0 ? "" : Grid[row, column].Text;

    /// <summary>The column that the user named with a flag.</summary>
    public int Column(string name, string flag)
    {
        int[] found =
        [
            .. Columns.Where(column =>
                Keys[column] == name || Headers[column].Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)
            ),
        ];
        return found.Length switch
        {
            1 => found[0],
            0 => throw new InputException(
                $"{flag}: no column is called '{name}'. {LocationNames.Suggest(Headers, name)}"
            ),
            _ => throw new InputException(
                $"{flag}: {found.Length} columns are called '{name}'. Give {LocationNames.Some(KeysOf(found))}, "
                    + "by its number."
            ),
        };
    }

    /// <summary>The columns that a later release of the table should have too.</summary>
    public string[] Signature() =>
        KeysOf(
            Columns
                .Where(column => !HasDatesAcross || !Grid[HeaderRow, column].IsDate)
                .Where(column => !HasDatesAcross || Headers[column] != "")
        );

    public int? FirstColumn(Func<int, bool> fits) => Columns.Where(fits).Cast<int?>().FirstOrDefault();

    public void Keep(Predicate<int> row) => Rows = Rows.Filtered(row);

    public IEnumerable<Cell> Cells(int column) => Rows.Select(row => Grid[row, column]);

    /// <summary>Cells from all through a column, without the missing ones.</summary>
    public IEnumerable<Cell> Sample(int column) =>
        Enumerable
            .Range(0, Math.Min(Rows.Length, RowsSampled))
            .Select(i => Grid[SampledRow(i), column])
            .Where(cell => !cell.IsMissing);

    /// <summary>What most of a column's cells are.</summary>
    public Content ContentOf(int column) => contents[column] ??= Classify([.. Sample(column)]);

    public string[] Texts(int row, int[] columns) => Array.ConvertAll(columns, column => Grid[row, column].Text);

    public string[] HeadersOf(int[] columns) => Array.ConvertAll(columns, column => Headers[column]);

    public string[] KeysOf(IEnumerable<int> columns) => [.. columns.Select(column => Keys[column])];

    /// <summary>The columns that a reading names.</summary>
    public int[] ColumnsOf(IEnumerable<string> keys) => [.. keys.Select(key => Column(key, "the reading"))];

    public string Names(IEnumerable<int> columns) => LocationNames.Some(KeysOf(columns));

    public InputException BadCell(int row, int column, string complaint)
    {
        (int rowInFile, string headerOfCount) = Grid.Origins?[row] ?? (row, Headers[column]);
        string header = column == Headers.Length - 1 ? headerOfCount : Headers[column];
        return new InputException(
            $"row {rowInFile + 1}, column '{header}': {LocationNames.Quote(Grid[row, column].Text)} {complaint}"
        );
    }

    public static InputException TooManyCells(int row) =>
        new(
            $"row {row + 1} has more cells than the header, so a name or number in it holds the separator. "
                + "Put that cell in quotes."
        );

    private static string[] KeysFor(string[] headers)
    {
        StringComparer anyCase = StringComparer.OrdinalIgnoreCase;
        Dictionary<string, int> uses = headers.CountBy(header => header, anyCase).ToDictionary(anyCase);
        return
        [
            .. headers.Select(
                (header, column) => header != "" && uses[header] == 1 ? header : $"{header}#{column + 1}"
            ),
        ];
    }

    private static int[] Filled(Grid grid) =>
        Enumerable.Range(0, grid.Rows).ToArray().Filtered(row => grid.Width(row) > 0);

    private static int[] FilledRows(Grid grid)
    {
        int[] filled = Filled(grid);
        return filled.Length switch
        {
            0 => throw new InputException("it is empty. Check that it was saved or downloaded whole."),
            1 => throw new InputException(
                "it has one row and no data under it. Check that it was saved or downloaded whole."
            ),
            _ => filled,
        };
    }

    private static Content Classify(Cell[] cells)
    {
        if (cells.Length == 0)
        {
            return Content.Empty;
        }

        int dates = cells.Count(cell => cell.IsDate);
        if (dates >= ShareOfDates * cells.Length && dates > DatesPerNumber * cells.Count(cell => cell.IsPlainNumber))
        {
            return Content.Dates;
        }

        return cells.Count(cell => cell.IsNumber) >= ShareOfNumbers * cells.Length ? Content.Numbers : Content.Text;
    }

    /// <summary>
    /// Headers that recur are told apart by the row above, where a merged cell has its text in its first column only.
    /// </summary>
    private void JoinUpperRow(int upper)
    {
        string[] own = [.. Headers];
        string above = "";
        if (Grid.Row(upper).Count(cell => !cell.IsEmpty) <= 1)
        {
            return;
        }

        foreach (int column in Columns)
        {
            above = Grid[upper, column].IsEmpty ? above : Grid[upper, column].Text;
            if (own[column] != "" && own.Count(other => other == own[column]) > 1)
            {
                Headers[column] = $"{above} {own[column]}".Trim();
            }
        }
    }

    private int SampledRow(int i) => Rows.Length <= RowsSampled ? Rows[i] : Rows[i * SamplingStep % Rows.Length];

    private void KeepWhere(string name, string value)
    {
        int column = Column(name, "--where");
        int[] kept = Array.FindAll(Rows, row =>
            Grid[row, column].Text.Equals(value, StringComparison.OrdinalIgnoreCase)
        );
        if (kept.Length == 0)
        {
            string values = LocationNames.Some([.. Cells(column).Select(cell => cell.Text).Distinct()]);
            throw new InputException($"--where {name}={value} leaves no row. That column has {values}.");
        }

        Rows = kept;
    }
}
