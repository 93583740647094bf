namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Reads a table with one number for each location, such as its population or a threshold.</summary>
/// <param name="Column">The header of the numbers.</param>
/// <param name="Advice">What to give in place of a bad one.</param>
/// <param name="IsValid">Whether a number can be one.</param>
/// <param name="AreWhole">
/// Whether 20.000 and 20,000 are both twenty thousand. Otherwise the column has one decimal mark.
/// </param>
internal sealed record PlaceNumbers(string Column, string Advice, Predicate<double> IsValid, bool AreWhole)
{
    /// <summary>Counts may name a place by its code, its name or its abbreviation. Earlier columns win.</summary>
    private static readonly string[] NameColumns = ["location", "location_name", "abbreviation"];

    /// <summary>By name, in any spelling that keeps the table's places apart. A date column is not looked at.</summary>
    public Dictionary<string, double> Read(string path, Hierarchy? hierarchy)
    {
        Sheet sheet = SheetFile.Open(path);
        return SheetFile.Blame(path, () => Interpret(sheet, sheet.Rows, hierarchy));
    }

    /// <summary>The same for each date in a column of dates, ascending. Without one, all rows have the earliest date.</summary>
    public (DateOnly From, Dictionary<string, double> Numbers)[] ReadByDate(string path, Hierarchy? hierarchy)
    {
        Sheet sheet = SheetFile.Open(path);
        int dates = sheet.Find("date");
        return SheetFile.Blame(path, () =>
            sheet
                .Rows.GroupBy(DateOf)
                .OrderBy(rows => rows.Key)
                .Select(rows => (rows.Key, Interpret(sheet, [.. rows], hierarchy)))
                .ToArray()
        );

        DateOnly DateOf(int row) =>
            sheet.Text(row, dates) == ""
                ? DateOnly.MinValue
                : Formats.ParseIso(sheet.Text(row, dates))
                    ?? throw sheet.BadCell(row, dates, "is not a date such as 2025-01-18. Correct it.");
    }

    /// <summary>
    /// Each way to name a row's series. A table with keys may have a column for each, or for some, and the others are
    /// then summed over.
    /// </summary>
    private static Func<int, string>[] NamesIn(Sheet sheet, Hierarchy? hierarchy)
    {
        int[] names = [.. NameColumns.Select(name => sheet.Find(name)).Where(column => column >= 0)];
        if (hierarchy is not { KeyNames.Length: > 0 })
        {
            return Array.ConvertAll(names, Func<int, string> (column) => row => sheet.Text(row, column));
        }

        int[] keys = Array.ConvertAll(hierarchy.KeyNames, key => sheet.Find(key));
        HashSet<string> series = [.. hierarchy.Nodes.Select(node => node.Name)];
        int[] places = [.. names.Prepend(keys[hierarchy.PlaceKey]).Where(column => column >= 0).Distinct()];
        return Array.ConvertAll(
            places.Length == 0 && keys.Any(column => column >= 0) ? [-1] : places,
            Func<int, string> (column) => row => NameIn(row, column)
        );

        string NameIn(int row, int ofPlace)
        {
            string place = sheet.Text(row, ofPlace);
            bool isWhole = keys.Length > 1 && series.Contains(place);
            IEnumerable<int> columns = keys.Select((column, key) => key == hierarchy.PlaceKey ? ofPlace : column);
            return isWhole
                ? place
                : Hierarchy.NameOf(columns.Select(column => column < 0 ? Hierarchy.All : sheet.Text(row, column)));
        }
    }

    private Dictionary<string, double> Interpret(Sheet sheet, int[] rows, Hierarchy? hierarchy)
    {
        Grid grid = sheet.Grid;
        int numbers = sheet.Find(Column);
        Func<int, string>[] names = NamesIn(sheet, hierarchy);
        if (numbers < 0 || names.Length == 0)
        {
            throw new InputException($"a table of {Column}s needs the columns 'location' and '{Column}'.");
        }

        Cell[] cells = [.. sheet.Cells(numbers).Where(cell => !cell.IsMissing)];
        bool mayUseDots = AreWhole || cells.All(cell => !double.IsNaN(cell.Number.DotDecimal));
        bool mayUseCommas = AreWhole || !mayUseDots || cells.All(cell => !double.IsNaN(cell.Number.CommaDecimal));
        string[] places = [.. rows.Select(names[0]).Distinct(StringComparer.OrdinalIgnoreCase)];
        bool differInAccents = places.Distinct(PlainSpelling.Comparer).Count() < places.Length;
        Dictionary<string, double> listed = new(
            differInAccents ? StringComparer.OrdinalIgnoreCase : PlainSpelling.Comparer
        );
        foreach (Func<int, string> nameOf in names)
        {
            foreach (int row in rows.Where(row => nameOf(row) != "" && !grid[row, numbers].IsMissing))
            {
                string name = nameOf(row);
                double number = Number(grid[row, numbers], row, mayUseDots, mayUseCommas);
                bool conflicts = !listed.TryAdd(name, number) && listed[name] != number;
                if (conflicts && nameOf == names[0])
                {
                    throw new InputException(
                        $"row {row + 1} gives {LocationNames.Quote(name)} a second {Column}. Keep one row for it."
                    );
                }
            }
        }

        return listed;
    }

    private double Number(Cell cell, int row, bool mayUseDots, bool mayUseCommas)
    {
        double[] marks =
        [
            mayUseDots ? cell.Number.DotDecimal : double.NaN,
            mayUseCommas ? cell.Number.CommaDecimal : double.NaN,
        ];
        double[] readings = [.. marks.Where(number => IsValid(number)).Distinct()];
        if (readings.Length == 0)
        {
            throw new InputException($"row {row + 1}: {LocationNames.Quote(cell.Text)} is not a {Column}. {Advice}");
        }

        return AreWhole || readings.Length == 1
            ? readings.Max()
            : throw new InputException(
                $"row {row + 1}: {LocationNames.Quote(cell.Text)} may be {readings[0].Exact()} or {readings[1].Exact()}. "
                    + "Write it with no mark for thousands, and with more or fewer than three decimals."
            );
    }
}
