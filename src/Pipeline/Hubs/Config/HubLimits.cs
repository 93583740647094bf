namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The most that a hub may ask for. The largest real hubs ask for a small share of each.</summary>
internal static class HubLimits
{
    public const int Horizons = 1000;
    public const int ValuesOfTaskId = 50_000;

    /// <summary>The rows that one model task requires of every file.</summary>
    public const long RequiredRows = 5_000_000;

    public static void Check(ModelTask task, ConfigNode node)
    {
        foreach ((string column, ListedValues listed) in task.TaskIds)
        {
            int most = column == ModelTask.HorizonColumn ? Horizons : ValuesOfTaskId;
            if (listed.All.Count > most)
            {
                throw node["task_ids"][column].Fault($"lists {listed.All.Count.Of("value")}, and the limit is {most}");
            }
        }

        IEnumerable<string> crossed = task.TaskIds.Keys.Where(column =>
            column != task.DateColumn && !RoundDates.OriginColumns.Contains(column)
        );
        double units = crossed.Aggregate(1.0, (product, column) =>
            product * Math.Max(1, task.Values(column).Required.Count)
        );
        double rows = units * task.OutputTypes.Sum(output => Math.Max(1, output.Ids.Required.Count));
        if (rows > RequiredRows)
        {
            throw node.Fault(
                $"requires {rows.Short()} rows of each file, and the limit is {((double)RequiredRows).Short()}"
            );
        }
    }
}
