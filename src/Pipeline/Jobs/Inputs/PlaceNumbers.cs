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

    /// <summary>By name, in any spelling that keeps the table's places apart.</summary>
    public Dictionary<string, double> Read(string path)
    {
        Sheet sheet = SheetFile.Open(path);
        return SheetFile.Blame(path, () => Interpret(sheet));
    }

    private Dictionary<string, double> Interpret(Sheet sheet)
    {
        Grid grid = sheet.Grid;
        int numbers = sheet.Find(Column);
        int[] names = [.. NameColumns.Select(name => sheet.Find(name)).Where(column => column >= 0)];
        if (numbers < 0 || names.Length == 0)
        {
            throw new InputException($"a table of {Column}s needs the columns 'location' and '{Column}'.");
        }

        Cell[] cells = [.. sheet.Cells(numbers).Where(cell => !cell.IsMissing)];
        bool mayUseDots = AreWhole || cells.All(cell => !double.IsNaN(cell.Number.DotDecimal));
        bool mayUseCommas = AreWhole || !mayUseDots || cells.All(cell => !double.IsNaN(cell.Number.CommaDecimal));
        string[] places =
        [
            .. sheet.Cells(names[0]).Select(cell => cell.Text).Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        bool differInAccents = places.Distinct(PlainSpelling.Comparer).Count() < places.Length;
        Dictionary<string, double> listed = new(
            differInAccents ? StringComparer.OrdinalIgnoreCase : PlainSpelling.Comparer
        );
        foreach (int column in names)
        {
            foreach (int row in sheet.Rows.Where(row => !grid[row, column].IsEmpty && !grid[row, numbers].IsMissing))
            {
                string name = grid[row, column].Text;
                double number = Number(grid[row, numbers], row, mayUseDots, mayUseCommas);
                bool conflicts = !listed.TryAdd(name, number) && listed[name] != number;
                if (conflicts && column == names[0])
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
