namespace FudanCcdc.Pipeline.Jobs;

/// <summary>A download often lists the week or month that is still running, with a part of its count.</summary>
internal static class RunningPeriod
{
    /// <summary>The first reference date that sees all of a table but such a period.</summary>
    public static DateOnly AfterFinished(CaseTable data, ReadOptions reading, RunLog log)
    {
        DateOnly next = data.NextReferenceDate;
        DateOnly last = data.Feeds.Where(feed => feed.Latest.Length > 0).Max(feed => feed.Latest.End);
        var today = DateOnly.FromDateTime(DateTime.Now);
        bool hasVintages = data.Feeds.Any(feed => feed.Vintages.Length > 0);
        if (data.Period.IsDay || hasVintages || reading.DropLast > 0 || data.Period.EndOf(today) != last)
        {
            return next;
        }

        log.Warn(
            $"{data.Source}: its last {data.Period.Name} has not yet ended, and is left out. "
                + $"If it is complete, give --reference-date {next.Iso()}."
        );
        return data.Period.StartOf(last);
    }
}
