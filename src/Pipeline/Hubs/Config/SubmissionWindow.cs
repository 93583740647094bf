namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The first and the last day, in the hub's time zone, on which a round takes submissions.</summary>
internal sealed record SubmissionWindow(DateOnly Start, DateOnly End)
{
    /// <summary>Null if the hub gives no window, or counts it from a task id that has no single date.</summary>
    public static SubmissionWindow? From(ConfigNode due, string roundId, string? idColumn, ModelTask[] tasks)
    {
        if (due.IsMissing)
        {
            return null;
        }

        if (due["relative_to"].Text() is not string column)
        {
            return new SubmissionWindow(DateOf(due["start"]), DateOf(due["end"]));
        }

        string[] anchors =
            column == idColumn ? [roundId] : [.. tasks.SelectMany(task => task.Values(column).All).Distinct()];
        if (anchors is not [string only] || Formats.ParseIso(only) is not DateOnly anchor)
        {
            return null;
        }

        return new SubmissionWindow(After(anchor, due["start"]), After(anchor, due["end"]));
    }

    /// <summary>A hub that never closes may name any year.</summary>
    private static DateOnly DateOf(ConfigNode node) =>
        DateOnly.TryParseExact(
            node.Needed().Spelled(),
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        )
            ? date
            : throw node.Fault("must be a date such as 2025-01-18");

    private static DateOnly After(DateOnly anchor, ConfigNode days) =>
        HorizonDates.Shift(anchor, days.Needed().Whole()!.Value) ?? throw days.Fault("is too many days");
}
