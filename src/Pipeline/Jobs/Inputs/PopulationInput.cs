using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Finds the population of each location of a table of counts.</summary>
internal static class PopulationInput
{
    /// <summary>Counts may name a place by its code, its name or its abbreviation. Earlier columns win.</summary>
    private static readonly string[] NameColumns = ["location", "location_name", "abbreviation"];

    /// <param name="path">A table of populations. Without one, the counts' own column of them is used.</param>
    /// <param name="given">Populations by name, which override the table's.</param>
    /// <param name="data">The counts.</param>
    /// <param name="log">Is told once of all locations that have no population.</param>
    public static Populations Read(string? path, IReadOnlyDictionary<string, double>? given, CaseTable data, RunLog log)
    {
        if (path is null && given is null && data.Populations.Count == 0)
        {
            return Populations.None;
        }

        Dictionary<string, double> listed = path is null ? FromCounts(data, log) : ReadFile(path);
        foreach ((string name, double population) in given ?? NoNames())
        {
            if (!IsPopulation(population))
            {
                throw new InputException($"Populations gives '{name}' {population} people. Give 1 or more.");
            }

            listed[name] = population;
        }

        string[] locations = [.. data.Feeds.Select(feed => feed.Location)];
        string[] absent = Array.FindAll(locations, location => !listed.ContainsKey(location));
        if (absent.Length > 0)
        {
            log.Warn(
                $"No population is given for {absent.Length} of {locations.Length.Of("location")}, "
                    + $"whose forecasts have no bound: {LocationNames.Some(absent)}."
            );
        }

        return new Populations(locations.Where(listed.ContainsKey).ToDictionary(name => name, name => listed[name]));
    }

    private static Dictionary<string, double> NoNames() => new(StringComparer.OrdinalIgnoreCase);

    private static Dictionary<string, double> FromCounts(CaseTable data, RunLog log)
    {
        Dictionary<string, double> listed = NoNames();
        foreach ((string name, double population) in data.Populations)
        {
            listed[name] = population;
        }

        if (listed.Count > 0)
        {
            log.Note($"Forecasts are bounded by the population column of {data.Source}. --population replaces it.");
        }

        return listed;
    }

    private static bool IsPopulation(double value) => value >= 1 && double.IsFinite(value);

    private static Dictionary<string, double> ReadFile(string path)
    {
        Sheet sheet = SheetFile.Open(path);
        return SheetFile.Blame(path, () => Interpret(sheet));
    }

    private static Dictionary<string, double> Interpret(Sheet sheet)
    {
        Grid grid = sheet.Grid;
        int people = sheet.Find("population");
        int[] names = [.. NameColumns.Select(name => sheet.Find(name)).Where(column => column >= 0)];
        if (people < 0 || names.Length == 0)
        {
            throw new InputException("a table of populations needs the columns 'location' and 'population'.");
        }

        Dictionary<string, double> listed = NoNames();
        foreach (int column in names)
        {
            foreach (int row in sheet.Rows)
            {
                if (grid[row, column].IsEmpty || grid[row, people].IsMissing)
                {
                    continue;
                }

                string name = grid[row, column].Text;
                double population = Number(grid[row, people], row);
                bool conflicts = !listed.TryAdd(name, population) && listed[name] != population;
                if (conflicts && column == names[0])
                {
                    throw new InputException(
                        $"row {row + 1} gives {LocationNames.Quote(name)} a second population. Keep one row for it."
                    );
                }
            }
        }

        return listed;
    }

    /// <summary>People come whole, so 20.000 and 20,000 are both twenty thousand.</summary>
    private static double Number(Cell cell, int row)
    {
        double[] readings = Array.FindAll([cell.Number.DotDecimal, cell.Number.CommaDecimal], IsPopulation);
        if (readings.Length == 0)
        {
            throw new InputException(
                $"row {row + 1}: {LocationNames.Quote(cell.Text)} is not a population. Give a number of 1 or more."
            );
        }

        return readings.Max();
    }
}
