using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>Finds the population of each location of a table of counts.</summary>
internal static class PopulationInput
{
    private static readonly PlaceNumbers Table = new(
        "population",
        "Give a number of 1 or more.",
        IsPopulation,
        AreWhole: true
    );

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

        Dictionary<string, double> listed = path is null ? FromCounts(data, log) : Table.Read(path, data.Hierarchy);
        foreach ((string name, double population) in given ?? NoNames())
        {
            if (!IsPopulation(population))
            {
                throw new InputException($"Populations gives '{name}' {population} people. Give 1 or more.");
            }

            listed[name] = population;
        }

        if (data.Hierarchy is Hierarchy hierarchy)
        {
            MarginPopulations.AddTo(hierarchy, listed);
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

        // A hierarchy's series are all forecast, whichever are chosen.
        locations = data.Hierarchy is null ? locations : [.. data.AllFeeds.Select(feed => feed.Location)];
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
}
