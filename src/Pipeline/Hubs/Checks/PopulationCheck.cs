using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A forecast of a count stays under the population that the hub's locations.csv gives.</summary>
internal static class PopulationCheck
{
    public const string Rule = "counts_lt_popn";

    /// <summary>One problem for all such rows; null if there are none, or if the hub gives no populations.</summary>
    public static SubmissionProblem? Problem(HubConfig hub, HubRound round, TextRows table)
    {
        TargetMetadata[] counts =
        [
            .. round
                .Tasks.SelectMany(task => task.Targets)
                .Where(target => target.Units.StartsWith("count", StringComparison.OrdinalIgnoreCase)),
        ];
        IReadOnlyDictionary<string, double> populations = PopulationsOf(hub).ByLocation;
        int[] over = [.. Enumerable.Range(0, table.Rows.Count).Where(index => IsOver(table.Rows[index]))];
        if (over.Length == 0)
        {
            return null;
        }

        return new(
            Rule,
            $"the count is not under the population in {over.Length.Of("row")}, "
                + $"first in row {over[0] + SubmissionChecks.FirstRowNumber}."
        );

        bool IsOver(string[] row) =>
            populations.TryGetValue(table.Cell(row, "location"), out double population)
            && Formats.ParseNumber(table.Cell(row, "value")) >= population
            && table.Cell(row, "output_type") is not ("pmf" or "cdf")
            && counts.Any(target => target.Keys.All(key => table.Cell(row, key.Key) == key.Value));
    }

    /// <summary>None if the hub's table is damaged, which is no fault of the submission.</summary>
    private static Populations PopulationsOf(HubConfig hub)
    {
        try
        {
            return new HubLocations(hub).Populations;
        }
        catch (InputException)
        {
            return Populations.None;
        }
    }
}
