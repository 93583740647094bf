namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What a table of vintages holds, which its header tells the reader.</summary>
internal sealed record ArchiveForm(CountKind Kind, Measure Measure, Period Period)
{
    /// <summary>The reader takes a Monday for the start of its week, unless the header says otherwise.</summary>
    public string[] Header =>
        [
            "location",
            Period is { IsWeek: true, LastWeekday: DayOfWeek.Monday } ? "week_ending" : "date",
            "as_of",
            CountHeader,
        ];

    private string CountHeader => Measure == Measure.Count ? HeaderOf(Kind) : $"{Kind}_{Measure}".ToLowerInvariant();

    /// <summary>Locations that differ are all held as running totals if any is, and otherwise as new cases.</summary>
    public static ArchiveForm Of(CaseTable table)
    {
        CountKind[] kinds =
        [
            .. table.Feeds.Where(feed => feed.Latest.Length > 0).Select(feed => feed.Latest.Kind).Distinct(),
        ];
        CountKind kind =
            kinds is [CountKind only] ? only
            : kinds.Contains(CountKind.Cumulative) ? CountKind.Cumulative
            : CountKind.Daily;
        return new ArchiveForm(kind, table.Feeds[0].Measure, table.Period);
    }

    public static string HeaderOf(CountKind kind) =>
        kind switch
        {
            CountKind.Cumulative => "cumulative",
            CountKind.Weekly => "weekly_cases",
            CountKind.Monthly => "monthly_cases",
            _ => "new_cases",
        };

    /// <summary>
    /// Whether an archive under a header can take such numbers. Plain new_cases may be of any period.
    /// </summary>
    public bool Suits(string[] header) =>
        header.SequenceEqual(Header)
        || (
            Kind != CountKind.Cumulative
            && Measure == Measure.Count
            && header.SequenceEqual((this with { Kind = CountKind.Daily }).Header)
        );

    public override string ToString() => $"{Kind} {Measure}s".ToLowerInvariant();
}
