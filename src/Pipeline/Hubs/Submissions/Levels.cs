namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Sorts a period's value into levels, such as low to very high.</summary>
internal sealed record Levels
{
    private Dictionary<string, double[]> byLocation = [];

    /// <summary>The target whose value it is.</summary>
    public required string Of { get; init; }

    /// <summary>The hub's names, from the lowest.</summary>
    public required string[] Categories { get; init; }

    /// <summary>Where each but the lowest begins, in every location that the table lacks.</summary>
    public double[]? From { get; init; }

    /// <summary>
    /// A table in the hub with a row for each location, and a column for where each but the lowest begins.
    /// </summary>
    public string? Table { get; init; }

    /// <summary>The bounds are per this many people. If null, they are in the target's own unit.</summary>
    public double? Per { get; init; }

    internal bool IsSound =>
        Categories.Length > 1
        && Categories.Distinct().Count() == Categories.Length
        && Per is null or > 0
        && (From is null ? Table is not null : AreBounds(From));

    public void ReadTable(string hubFolder)
    {
        if (Table is null)
        {
            return;
        }

        string path = Path.Combine(hubFolder, Table);
        Sheet sheet = SheetFile.Open(path);
        int[] columns = [.. Categories.Skip(1).Prepend(HubTarget.LocationColumn).Select(name => sheet.Find(name))];
        if (columns.Contains(-1))
        {
            throw new InputException(
                $"{path}: it needs the columns 'location' and {LocationNames.Some(Categories[1..])}."
            );
        }

        byLocation = new(StringComparer.OrdinalIgnoreCase);
        foreach (int row in sheet.Rows)
        {
            double[] bounds = Array.ConvertAll(columns[1..], column => sheet.Grid[row, column].Number.DotDecimal);
            if (!AreBounds(bounds) || !byLocation.TryAdd(sheet.Text(row, columns[0]), bounds))
            {
                throw new InputException(
                    $"{path}: row {row + 1} needs a location of its own, and a rising number for each level."
                );
            }
        }
    }

    /// <summary>How many of some values fall in each category.</summary>
    public double[] Tally(IEnumerable<double> values, string location, double? population)
    {
        double[] bounds = byLocation.GetValueOrDefault(location)
            ?? From
            ?? throw new InputException($"{Table} gives it no levels");
        double scale = Per is double people
            ? people
                / (population ?? throw new InputException("no population is known. Give a table with --population"))
            : 1;
        var tally = new double[Categories.Length];
        foreach (double value in values)
        {
            tally[bounds.Count(bound => scale * value >= bound)]++;
        }

        return tally;
    }

    private bool AreBounds(double[] bounds) =>
        bounds.Length == Categories.Length - 1
        && bounds.All(double.IsFinite)
        && bounds.Zip(bounds.Skip(1)).All(pair => pair.First < pair.Second);
}
