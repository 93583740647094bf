namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>A table with a column for each date, such as JHU's.</summary>
internal static class DatesAcrossLayout
{
    public static Strands Read(Sheet sheet, ReadOptions options, List<string> notes)
    {
        notes.Add("dates across");
        int[] dated = [.. sheet.Columns.Where(column => sheet.Grid[sheet.HeaderRow, column].IsDate)];
        DateOnly[] dates = HeaderDates(sheet, dated, options, notes);
        KeepRowsOfCounts(sheet, firstDated: dated[0]);

        int[] labels = [.. sheet.Columns.Except(dated).Where(column => RowGroups.MayLabel(sheet, column, options))];
        var cells = new CountCells(sheet, dated, options, notes);
        int? people = PopulationColumn.Find(sheet);
        Strand[] series = Array.ConvertAll(sheet.Rows, row => new Strand(sheet.Texts(row, labels), Reports(row))
        {
            Population = PopulationColumn.Read(sheet, people, [row]),
        });
        return new Strands(sheet.HeadersOf(labels), series, CountHeader: "")
        {
            HasUnknownCounts = series.Any(strand => strand.Reports.Length < dates.Length),
        };

        Report[] Reports(int row)
        {
            var reports = new Report[dates.Length];
            for (int i = 0; i < reports.Length; i++)
            {
                reports[i] = new Report(dates[i], AsOf: default, cells.Read(row, dated[i]));
            }

            return Strands.Sorted(reports);
        }
    }

    /// <summary>Every header from the first date to the last must be a date.</summary>
    private static DateOnly[] HeaderDates(Sheet sheet, int[] dated, ReadOptions options, List<string> notes)
    {
        const string Complaint = "stands among the dates and is not one. Correct it, or check --date-order.";
        int row = sheet.HeaderRow;
        IEnumerable<Cell> headers = dated.Select(column => sheet.Grid[row, column]);
        Func<Cell, DateOnly?> read = DateOrders.ReaderOf(headers, options, notes);
        List<DateOnly> dates = [];
        for (int column = dated[0]; column <= dated[^1]; column++)
        {
            dates.Add(read(sheet.Grid[row, column]) ?? throw sheet.BadCell(row, column, Complaint));
        }

        return [.. dates];
    }

    /// <summary>
    /// A footnote ends before the dates begin, and a repeated header has a date where a count is due.
    /// </summary>
    private static void KeepRowsOfCounts(Sheet sheet, int firstDated)
    {
        sheet.Keep(row => sheet.Grid.Width(row) > firstDated && !sheet.Grid[row, firstDated].IsDate);
        foreach (int row in sheet.Rows)
        {
            if (sheet.Grid.Width(row) > sheet.Headers.Length)
            {
                throw Sheet.TooManyCells(row);
            }
        }
    }
}
