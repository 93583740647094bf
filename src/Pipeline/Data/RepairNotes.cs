namespace FudanCcdc.Pipeline.Data;

/// <summary>Repairs in words.</summary>
internal static class RepairNotes
{
    public static string Describe(this Repair repair, DateOnly firstDay)
    {
        string kind = repair.Kind == RepairKind.Backlog ? "backlog" : "negative correction";
        DateOnly date = firstDay.AddDays(repair.Day);
        if (repair.Kind == RepairKind.StrayZero)
        {
            return $"a stray zero on {date.Iso()}, treated as unknown";
        }

        return $"{kind} of {repair.Reported.Short()} on {date.Iso()}, spread over earlier days";
    }

    /// <summary>A line for each repair of a series, and one for all of its batches. Only days are repaired.</summary>
    public static IEnumerable<string> Of(CaseSeries series)
    {
        var made = new List<Repair>();
        if (series.Period.IsDay)
        {
            Repairs.Apply(series.Spread(), made);
        }

        foreach (Repair repair in made.Where(repair => repair.Kind != RepairKind.Batch))
        {
            yield return $"{series.Location}: {repair.Describe(series.Start)}";
        }

        int batches = made.Count(repair => repair.Kind == RepairKind.Batch);
        if (batches > 0)
        {
            yield return $"{series.Location}: {batches.Of("count")} after zeros, shared over the days without a report";
        }
    }
}
