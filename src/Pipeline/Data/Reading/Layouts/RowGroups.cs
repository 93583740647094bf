namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Sorts the rows of a long table into series, by the columns that tell apart rows of one date.</summary>
/// <param name="Rows">Each series' rows by date, with the series in the order that they first appear.</param>
/// <param name="Labels">The columns that have one value for each series.</param>
/// <param name="Dividers">Those of them that made the series.</param>
internal sealed record RowGroups(int[][] Rows, int[] Labels, int[] Dividers)
{
    /// <summary>A code recurs, once for each date, where counts are mostly different.</summary>
    private const int FewestRowsPerCode = 2;

    /// <summary>Chooses among some columns those that divide the rows.</summary>
    public static RowGroups Guess(Sheet sheet, int[] candidates, Report[] stamps, ReadOptions options)
    {
        List<int> dividers = [];
        int[][] series = InOrder(IntoSeries(sheet, candidates, stamps, options, dividers), sheet, stamps);
        int[] labels = Array.FindAll(candidates, column => series.All(rows => HasOneValue(sheet.Grid, rows, column)));
        return new RowGroups(series, labels, [.. dividers]);
    }

    /// <summary>The rows of each combination of some columns' values.</summary>
    public static int[][] By(Sheet sheet, int[] dividers, Report[] stamps) =>
        InOrder(
            dividers.Aggregate(Partition.Whole(sheet.Rows.Length), (series, column) => series.Split(sheet, column)),
            sheet,
            stamps
        );

    private static int[][] InOrder(Partition series, Sheet sheet, Report[] stamps) =>
        Array.ConvertAll(series.Members(sheet.Rows), rows => ByDate(rows, stamps));

    /// <summary>Text, or numbers under a header that makes codes of them.</summary>
    public static bool MayLabel(Sheet sheet, int column, ReadOptions options)
    {
        string header = sheet.Headers[column];
        if (
            header.Equals(options.CountColumn, StringComparison.OrdinalIgnoreCase)
            || sheet.Keys[column] == options.CountColumn
        )
        {
            return false;
        }

        if (UserNamed(header, options))
        {
            return true;
        }

        return sheet.ContentOf(column) switch
        {
            Content.Text => NamesPlacesOrParts(header, options) || !HoldsCountsAmongText(sheet, column),
            Content.Empty => Vocabulary.Place.In(header),
            Content.Numbers => HeadsCodes(header) && (sheet.HasDatesAcross || Recurs(sheet, column)),
            _ => false,
        };
    }

    /// <summary>
    /// Named places and parts always divide rows. Any other column does so only if it tells apart rows of one date,
    /// or a column of remarks would cut a series up.
    /// </summary>
    private static Partition IntoSeries(
        Sheet sheet,
        int[] candidates,
        Report[] stamps,
        ReadOptions options,
        List<int> dividers
    )
    {
        int[] rows = sheet.Rows;
        Partition series = Partition.Whole(rows.Length);

        // A slot is one date and vintage of one series. Once each row has its own, no column can tell more apart.
        Partition slots = Partition.By(rows.Length, i => stamps[rows[i]].Order);
        IEnumerable<int> likeliestFirst = candidates
            .OrderByDescending(column => AlwaysDivides(sheet, column, options))
            .ThenByDescending(column => NamesPlacesOrParts(sheet.Headers[column], options))
            .ThenByDescending(column => sheet.Sample(column).Count());
        foreach (int column in likeliestFirst)
        {
            Partition finerSlots = slots.Count == rows.Length ? slots : slots.Split(sheet, column);
            if (AlwaysDivides(sheet, column, options) || finerSlots.Count > slots.Count)
            {
                series = series.Split(sheet, column);
                slots = finerSlots;
                dividers.Add(column);
            }
        }

        return series;
    }

    /// <summary>Numbers may be counts after all, so only the user's word makes them always divide.</summary>
    private static bool AlwaysDivides(Sheet sheet, int column, ReadOptions options) =>
        UserNamed(sheet.Headers[column], options)
        || (
            sheet.ContentOf(column) != Content.Numbers
            && (Vocabulary.Place.In(sheet.Headers[column]) || HoldsParts(sheet, column))
        );

    /// <summary>A header may speak of ages over a column of flags, which is mostly blank.</summary>
    private static bool HoldsParts(Sheet sheet, int column) =>
        Vocabulary.Part.In(sheet.Headers[column])
        && 2 * sheet.Cells(column).Count(cell => cell.IsMissing) < sheet.Rows.Length;

    public static bool UserNamed(string header, ReadOptions options) =>
        options
            .SumOver.Concat(options.By)
            .Append(options.LocationColumn)
            .Contains(header, StringComparer.OrdinalIgnoreCase);

    private static bool NamesPlacesOrParts(string header, ReadOptions options) =>
        UserNamed(header, options) || Vocabulary.Place.In(header) || Vocabulary.Part.In(header);

    private static bool HoldsCountsAmongText(Sheet sheet, int column) =>
        Vocabulary.Cases.In(sheet.Headers[column]) && sheet.Sample(column).Any(cell => cell.IsNumber);

    /// <summary>"Region 2" and "Age 0-4" head counts, where "region_code" and "age" head labels.</summary>
    public static bool HeadsCodes(string header)
    {
        string[] words = Vocabulary.WordsOf(header);
        return words.Length > 0
            && words.All(word =>
                Vocabulary.Place.Has(word) || Vocabulary.Part.Has(word) || Vocabulary.Code.Has(word) || word == "group"
            );
    }

    private static int[] ByDate(int[] rows, Report[] stamps) =>
        Enumerable.Range(1, rows.Length - 1).All(i => stamps[rows[i - 1]].Date <= stamps[rows[i]].Date)
            ? rows
            : [.. rows.OrderBy(row => stamps[row].Date)];

    private static bool Recurs(Sheet sheet, int column) =>
        FewestRowsPerCode * sheet.Cells(column).Distinct().Count() <= sheet.Rows.Length;

    private static bool HasOneValue(Grid grid, int[] rows, int column) =>
        rows.All(row => grid[row, column] == grid[rows[0], column]);
}
