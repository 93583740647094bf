namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The counts of one combination of labels, such as a county, or women over 80 in one region.</summary>
internal sealed record Strand(string[] Labels, Report[] Reports)
{
    public double Size { get; } = Reports.Sum(report => Math.Abs(report.Value));
}

/// <summary>A table of any layout, reduced to labelled series.</summary>
/// <param name="LabelHeaders">The header of each label.</param>
/// <param name="All">The series, in the file's order, each sorted by date.</param>
/// <param name="CountHeader">The counts' header, as a hint of their kind; empty if there is none.</param>
internal sealed record Strands(string[] LabelHeaders, Strand[] All, string CountHeader)
{
    public string DateHeader { get; init; } = "";

    public bool NumberedWeeks { get; init; }

    /// <summary>What the table's structure proves the counts to be, if anything: true for running totals.</summary>
    public bool? AreTotals { get; init; }

    public static Report[] Sorted(IEnumerable<Report> reports)
    {
        Report[] known = [.. reports.Where(report => !double.IsNaN(report.Value))];
        for (int i = 1; i < known.Length; i++)
        {
            if (Key(known[i]) < Key(known[i - 1]))
            {
                return [.. known.OrderBy(Key)];
            }
        }

        return known;

        static long Key(Report report) => ((long)report.Date.DayNumber << 32) + report.AsOf.DayNumber;
    }
}
