namespace FudanCcdc.Pipeline.Tables;

/// <summary>Counts as they were read.</summary>
internal static class SeriesTable
{
    /// <summary>
    /// The table of the <c>data</c> command: a row for each period.
    /// </summary>
    public static void Write(TextWriter writer, IEnumerable<CaseSeries> all)
    {
        writer.Row("location", "date", "new_cases", "cumulative");
        foreach (CaseSeries series in all)
        {
            foreach ((int index, double total) in series.Cumulative().Index())
            {
                double count = series.Counts.Span[index];
                if (series.Kind is CountKind.Daily or CountKind.Cumulative || !double.IsNaN(count))
                {
                    writer.Row(
                        series.Location,
                        series.DateAt(index),
                        count,
                        series.Measure == Measure.Stock ? null : total
                    );
                }
            }
        }
    }

    /// <summary>A row for each report, under a header that tells the reader what the numbers count.</summary>
    public static Table<(string Location, Report Report)> Reports(CaseSeries like, bool withVintages)
    {
        Table<(string Location, Report Report)> table = new Table<(string Location, Report Report)>()
            .Text("location", row => row.Location)
            .Date("date", row => row.Report.Date);
        if (withVintages)
        {
            table.Date("as_of", row => row.Report.AsOf);
        }

        string header =
            like.Measure == Measure.Stock
                ? ArchiveForm.HeaderOf(like.Kind, like.Measure)
                : ArchiveForm.HeaderOf(like.Kind);
        return table.Number(header, row => row.Report.Value);
    }
}
