using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A hub's location codes, with the other names and the populations that its locations table gives.</summary>
internal sealed class HubLocations
{
    private static readonly string[] Folders = ["auxiliary-data", "target-data", "supporting-files", "data-locations"];

    private readonly Dictionary<string, string> codes = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, double> populations = [];

    public HubLocations(HubConfig hub, string? chosenFile = null)
    {
        IEnumerable<ModelTask> tasks = hub.Rounds.SelectMany(round => round.Tasks).Distinct();
        string[] listed = [.. tasks.SelectMany(task => task.Values(HubTarget.LocationColumn).All).Distinct()];
        foreach (string code in listed)
        {
            codes[code] = code;
        }

        // A table that stores codes as numbers has lost their leading zeros.
        foreach (string code in listed.Where(code => code.All(char.IsAsciiDigit)))
        {
            codes.TryAdd(code.TrimStart('0').PadLeft(1, '0'), code);
        }

        IEnumerable<string> files = Folders
            .SelectMany(folder => TargetFiles.TablesIn(Path.Combine(hub.Folder, folder), SearchOption.TopDirectoryOnly))
            .Where(IsAboutPlaces);
        foreach (string file in chosenFile is null ? files : files.Prepend(chosenFile))
        {
            Learn(SheetFile.Open(file));
            if (file == chosenFile && populations.Count == 0)
            {
                throw new InputException(
                    $"{file}: --population needs the hub's location codes and a population column."
                );
            }
        }
    }

    public Populations Populations => new(populations);

    public string? CodeOf(string name) => codes.GetValueOrDefault(name);

    /// <summary>Those of a target's locations that the user named; all of them if none.</summary>
    public string[] Chosen(IReadOnlyList<string> all, IReadOnlyList<string> names)
    {
        string[] wanted = [.. names.Select(name => codes[LocationNames.Find([.. codes.Keys], name)])];
        return [.. all.Where(code => wanted.Length == 0 || wanted.Contains(code))];
    }

    public double? PopulationOf(string code) => populations.TryGetValue(code, out double people) ? people : null;

    /// <summary>The column called location, or else the one that names most of the hub's; negative if none.</summary>
    public int ColumnIn(Sheet table, IEnumerable<int> columns)
    {
        int named = table.Find("location");
        return named >= 0 && Matches(named) > 0
            ? named
            : columns.Where(column => Matches(column) > 0).OrderByDescending(Matches).FirstOrDefault(-1);

        int Matches(int column) => table.Cells(column).Count(cell => codes.ContainsKey(cell.Text));
    }

    private static bool IsAboutPlaces(string file) =>
        Path.GetFileName(file).StartsWith("location", StringComparison.OrdinalIgnoreCase)
        || Path.GetFileName(file).StartsWith("population", StringComparison.OrdinalIgnoreCase);

    private void Learn(Sheet table)
    {
        int location = ColumnIn(table, table.Columns);
        int population = table.Find("population");
        int[] otherNames = [table.Find("location_name", "name"), table.Find("abbreviation")];
        foreach (int row in table.Rows)
        {
            if (CodeOf(table.Text(row, location)) is not string code)
            {
                continue;
            }

            if (NumberReadings.Of(table.Text(row, population)).DotDecimal is > 0 and double people)
            {
                populations.TryAdd(code, people);
            }

            foreach (string name in otherNames.Select(column => table.Text(row, column)).Except([""]))
            {
                codes.TryAdd(name, code);
            }
        }
    }
}
