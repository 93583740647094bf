namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>A table with a column for each date, such as JHU's.</summary>
internal static class DatesAcrossLayout
{
    public static Layout Guess(Sheet sheet, ReadOptions options, ReadingNotes notes)
    {
        notes.Add("dates across");
        int[] dated = DatedColumns(sheet);
        DateOrder? order = DateOrders.Of(dated.Select(column => sheet.Grid[sheet.HeaderRow, column]), options, notes);
        KeepRowsOfCounts(sheet, firstDated: dated[0]);
        string[] labels = sheet.KeysOf(
            sheet.Columns.Except(dated).Where(column => RowGroups.MayLabel(sheet, column, options))
        );
        (DecimalMark? mark, string[] missing) = NumberForms.Guess(sheet, dated, options, notes);
        return new Layout(
            TableShape.ColumnForEachDate,
            new DateForm([], DateSpelling.Date) { Order = order },
            Counts: [],
            labels
        )
        {
            Population = PopulationColumn.Find(sheet) is int people ? sheet.Keys[people] : null,
            DecimalMark = mark,
            Missing = missing,
        };
    }

    public static Strands Read(Sheet sheet, Layout layout)
    {
        int[] dated = DatedColumns(sheet);
        DateOnly[] dates = HeaderDates(sheet, dated, layout.Dates.Order);
        KeepRowsOfCounts(sheet, firstDated: dated[0]);
        int[] labels = sheet.ColumnsOf(layout.Labels);
        var cells = new CountCells(sheet, layout.DecimalMark, layout.Missing);
        int? people = layout.Population is null ? null : sheet.ColumnsOf([layout.Population])[0];
        Strand[] series = Array.ConvertAll(sheet.Rows, row => new Strand(sheet.Texts(row, labels), Reports(row))
        {
            Population = PopulationColumn.Read(sheet, people, [row]),
        });
        return new Strands(sheet.KeysOf(labels), series, CountHeader: "")
        {
            HasUnknownCounts = series.Any(strand => strand.Reports.Length < dates.Length),
            Numbered = sheet.Grid[sheet.HeaderRow, dated[0]].Date.Spans,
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

    private static int[] DatedColumns(Sheet sheet) =>
        sheet.HasDatesAcross
            ? [.. sheet.Columns.Where(column => sheet.Grid[sheet.HeaderRow, column].IsDate)]
            : throw new InputException("the reading looks for dates in the header, which has none. Correct it.");

    /// <summary>Every header from the first date to the last must be a date.</summary>
    private static DateOnly[] HeaderDates(Sheet sheet, int[] dated, DateOrder? order)
    {
        const string Complaint = "stands among the dates and is not one. Correct it, or check --date-order.";
        int row = sheet.HeaderRow;

        List<DateOnly> dates = [];
        for (int column = dated[0]; column <= dated[^1]; column++)
        {
            dates.Add(sheet.Grid[row, column].Date.In(order) ?? throw sheet.BadCell(row, column, Complaint));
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
