namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The counts of one combination of labels, such as a county, or women over 80 in one region.</summary>
internal sealed record Strand(string[] Labels, Report[] Reports)
{
    private double? size;

    /// <summary>How many people it is counted among; NaN if the table does not say.</summary>
    public double Population { get; init; } = double.NaN;

    /// <summary>The vintages that gave a date no value, with NaN.</summary>
    public Report[] Blanks { get; init; } = [];

    /// <summary>Of several vintages of a date, the last stands.</summary>
    public Report[] Latest => Vintages.Latest(Reports);

    /// <summary>All its numbers together, whatever their sign: a measure for comparing series.</summary>
    public double Size => size ??= Latest.Sum(report => Math.Abs(report.Value));

    /// <summary>A text that is equal for series that agree in these labels.</summary>
    public string Key(int[] labels) => string.Join('\n', labels.Select(label => Labels[label]));
}

/// <summary>A table of any layout, reduced to labelled series.</summary>
/// <param name="LabelHeaders">The header of each label.</param>
/// <param name="All">The series, in the file's order, each sorted by date.</param>
/// <param name="CountHeader">The counts' header, as a hint of their kind; empty if there is none.</param>
internal sealed record Strands(string[] LabelHeaders, Strand[] All, string CountHeader)
{
    /// <summary>The label's header where each column is a location, since the file has none for it.</summary>
    public const string LocationHeader = "location";

    public string DateHeader { get; init; } = "";

    /// <summary>The dates are the last days of numbered weeks, or of months.</summary>
    public PeriodKind? Numbered { get; init; }

    /// <summary>Some row has a date and no count, so the table has its own way to say "unknown".</summary>
    public bool HasUnknownCounts { get; init; }

    /// <summary>The as-of dates were worked out from delays, and so move with the dates.</summary>
    public bool HasDelays { get; init; }

    /// <summary>What the table's structure proves the counts to be, if anything: true for running totals.</summary>
    public bool? AreTotals { get; init; }

    /// <summary>Its layout is also used where each report holds only the newly reported cases.</summary>
    public bool MayHoldAdditions { get; init; }

    /// <summary>Which day of its week a date is, if another column showed that.</summary>
    public WeekDate? WeekDate { get; init; }

    public IEnumerable<int> Labels => Enumerable.Range(0, LabelHeaders.Length);

    /// <summary>What each series has for a label.</summary>
    public IEnumerable<string> ValuesOf(int label) => All.Select(strand => strand.Labels[label]);

    /// <summary>The label that a reading or a flag names.</summary>
    public int LabelCalled(string name, string flag = "the reading") =>
        Array.FindIndex(LabelHeaders, header => header.Equals(name, StringComparison.OrdinalIgnoreCase))
            is >= 0
                and int label
            ? label
            : throw new InputException(
                $"{flag}: no column is called '{name}'. {LocationNames.Suggest(LabelHeaders, name)}"
            );

    public string[] HeadersOf(IEnumerable<int> labels) => [.. labels.Select(label => LabelHeaders[label])];

    public string Names(IEnumerable<int> labels) => LocationNames.Some(HeadersOf(labels));

    /// <summary>The table as it stood on a reference date.</summary>
    public Strands KnownOn(DateOnly date) =>
        this with
        {
            All = Array.ConvertAll(All, strand => new Strand(
                strand.Labels,
                strand.Reports.Filtered(report => report.KnownFrom <= date)
            )),
        };

    /// <summary>The reports that have a value, by date. The array given may be reused.</summary>
    public static Report[] Sorted(Report[] reports)
    {
        Report[] known = reports.Filtered(report => !double.IsNaN(report.Value));
        for (int i = 1; i < known.Length; i++)
        {
            if (known[i].Order < known[i - 1].Order)
            {
                return [.. known.OrderBy(report => report.Order)];
            }
        }

        return known;
    }
}
