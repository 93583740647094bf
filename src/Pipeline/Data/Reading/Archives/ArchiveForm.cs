namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What a table of vintages holds, which its header tells the reader.</summary>
internal sealed record ArchiveForm(CountKind Kind, Measure Measure, Period Period)
{
    /// <summary>What is counted, so that a forecast from the archive calls it as one from a release does.</summary>
    private string Noun { get; init; } = Nouns.Cases;

    /// <summary>The reader takes a Monday for the start of its week, unless the header says otherwise.</summary>
    public string[] Header =>
        [
            "location",
            Period is { IsWeek: true, LastWeekday: DayOfWeek.Monday } ? "week_ending" : "date",
            "as_of",
            CountHeader,
        ];

    private string CountHeader =>
        Measure != Measure.Count ? HeaderOf(Kind, Measure)
        : Noun == Nouns.Cases ? HeaderOf(Kind)
        : $"{HeaderOf(Kind).Split('_')[0]}_{Noun}";

    /// <summary>The header of numbers that are not counts.</summary>
    public static string HeaderOf(CountKind kind, Measure measure) => $"{kind}_{measure}".ToLowerInvariant();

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
        return new ArchiveForm(kind, table.Feeds[0].Measure, table.Period) { Noun = Nouns.Of(table) };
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
    /// Whether an archive under a header can take such numbers. Plain new_cases may be of any period, and "cases" on
    /// either side may be anything that is counted.
    /// </summary>
    public bool Suits(string[] header)
    {
        string kept = Nouns.In(header[^1]) ?? Nouns.Cases;
        ArchiveForm named = kept == Nouns.Cases || Noun == Nouns.Cases ? this with { Noun = kept } : this;
        bool mayBePlain = Kind != CountKind.Cumulative && Measure == Measure.Count;
        return header.SequenceEqual(named.Header)
            || (mayBePlain && header.SequenceEqual((named with { Kind = CountKind.Daily }).Header));
    }

    public override string ToString() =>
        (Noun == Nouns.Cases ? $"{Kind} {Measure}s" : $"{Kind} {Noun}").ToLowerInvariant();
}
