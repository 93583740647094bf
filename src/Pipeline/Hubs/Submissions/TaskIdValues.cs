namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Fills the task ids other than the location, the horizon and its date.</summary>
internal static class TaskIdValues
{
    /// <summary>Those that are the same in all of a target's rows: its keys, the round and the origin.</summary>
    public static Dictionary<string, string> Fixed(HubRound round, HubTarget target)
    {
        var ids = new Dictionary<string, string>(target.Keys);
        string origin = round.Origin()!.Value.Iso();
        foreach (string column in RoundDates.OriginColumns.Where(column => target.Task.Values(column).Allows(origin)))
        {
            ids[column] = origin;
        }

        if (round.IdColumn is not null)
        {
            ids[round.IdColumn] = round.Id;
        }

        return ids;
    }

    /// <summary>
    /// Every combination of the remaining task ids, such as age groups. Each needs a column in the data, or a value
    /// that stands for everyone; otherwise this throws <see cref="InputException"/>.
    /// </summary>
    public static List<Dictionary<string, string>> Strata(HubRound round, HubTarget target, Func<string, bool> isInData)
    {
        string?[] known =
        [
            .. Fixed(round, target).Keys,
            HubTarget.LocationColumn,
            ModelTask.HorizonColumn,
            target.Task.DateColumn,
        ];
        List<Dictionary<string, string>> strata =
        [
            [],
        ];
        foreach ((string column, ListedValues listed) in target.Task.TaskIds)
        {
            if (known.Contains(column) || !listed.Applies)
            {
                continue;
            }

            string[] values = isInData(column) ? [.. listed.All] : [.. listed.All.Where(StandsForAll).Take(1)];
            if (values.Length == 0 || listed.Required.Except(values).Any())
            {
                throw new InputException($"the task id '{column}' is unknown, and the target data have no such column");
            }

            strata = [.. strata.SelectMany(stratum => values.Select(value => With(stratum, column, value)))];
        }

        return strata;
    }

    /// <summary>Projections under stated assumptions are not forecasts.</summary>
    public static string? ScenarioColumn(ModelTask task) =>
        task.TaskIds.Keys.FirstOrDefault(column =>
            column.Contains("scenario", StringComparison.OrdinalIgnoreCase) && task.Values(column).Applies
        );

    private static bool StandsForAll(string value) =>
        value == ListedValues.NotApplicable || TargetSeries.MeansAll(value);

    private static Dictionary<string, string> With(Dictionary<string, string> ids, string column, string value) =>
        new(ids) { [column] = value };
}
