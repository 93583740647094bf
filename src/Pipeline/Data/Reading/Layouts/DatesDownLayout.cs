namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads a table with a date on each row, by its layout.</summary>
internal static class DatesDownLayout
{
    public static Strands Read(Sheet sheet, Layout layout, ReadingNotes notes)
    {
        DateAxis axis = DateAxis.From(sheet, layout.Dates);
        DateAxis? asOf = layout.Vintages is null ? null : DateAxis.From(sheet, layout.Vintages);
        UndatedRows.Drop(sheet, axis, [.. sheet.Columns.Except([.. axis.Columns, .. asOf?.Columns ?? []])], notes);
        Report[] stamps = Stamps(sheet, axis, asOf, layout.Delays);
        return Series(sheet, layout, axis, stamps, RowGroups.By(sheet, sheet.ColumnsOf(layout.Series), stamps));
    }

    /// <summary>For each row of the grid, a report with its dates and no value yet.</summary>
    public static Report[] Stamps(Sheet sheet, DateAxis axis, DateAxis? asOf, DelayForm? delays)
    {
        int delay = delays?.Column is string name ? sheet.ColumnsOf([name])[0] : -1;
        var stamps = new Report[sheet.Grid.Rows];
        foreach (int row in sheet.Rows)
        {
            DateOnly date = axis.Of(row)!.Value;
            DateOnly published = default;
            if (asOf is not null)
            {
                published = asOf.Of(row) ?? throw sheet.BadCell(row, asOf.Columns[0], "is not a date. Correct it.");
            }
            else if (delay >= 0)
            {
                double steps = sheet.Grid[row, delay].Number.DotDecimal;
                published =
                    Math.Abs(steps) <= Limits.Delay
                        ? delays!.Published(date, (int)steps)
                        : throw sheet.BadCell(row, delay, "is not a delay. Correct it.");
            }

            stamps[row] = new Report(date, published, Value: 0);
        }

        return stamps;
    }

    /// <summary><paramref name="groups"/> are the rows of each series, by date.</summary>
    public static Strands Series(Sheet sheet, Layout layout, DateAxis axis, Report[] stamps, int[][] groups)
    {
        int[] counts = sheet.ColumnsOf(layout.Counts);
        int[] labels = sheet.ColumnsOf(layout.Labels);
        if (counts.Length == 0 || (layout.Kind == TableShape.ColumnForEachDelay && layout.Delays is null))
        {
            throw new InputException("the reading names no counts, or no delays for them. Correct it.");
        }

        int? people = layout.Population is null ? null : sheet.ColumnsOf([layout.Population])[0];
        var cells = new CountCells(sheet, layout.DecimalMark, layout.Missing);
        Strands strands =
            layout.Kind == TableShape.ColumnForEachLocation
                ? new Strands(
                    [Strands.LocationHeader],
                    Array.ConvertAll(counts, column => One([sheet.Headers[column]], groups[0], column)),
                    CountHeader: ""
                )
                : new Strands(
                    sheet.KeysOf(labels),
                    Array.ConvertAll(groups, rows => One(sheet.Texts(rows[0], labels), rows, counts[0])),
                    sheet.Headers[counts[0]]
                );
        return strands with
        {
            DateHeader = sheet.Headers[axis.Columns[0]],
            Numbered = axis.Numbered,
            HasDelays = layout.Delays is not null,
            HasUnknownCounts = counts.Any(column => sheet.Cells(column).Any(cells.IsMissing)),
        };

        Strand One(string[] names, int[] rows, int column)
        {
            Report[] reports =
                layout.Kind == TableShape.ColumnForEachDelay
                    ? [.. rows.SelectMany(ByDelay)]
                    : Array.ConvertAll(rows, row => stamps[row] with { Value = cells.Read(row, column) });
            return new Strand(names, Strands.Sorted(reports))
            {
                Population = PopulationColumn.Read(sheet, people, rows),
                Blanks = layout.Vintages is null ? [] : Array.FindAll(reports, report => double.IsNaN(report.Value)),
            };
        }

        IEnumerable<Report> ByDelay(int row) =>
            counts.Select(
                (column, i) =>
                    new Report(
                        stamps[row].Date,
                        layout.Delays!.Published(stamps[row].Date, layout.Delays.First + i),
                        cells.Read(row, column)
                    )
            );
    }
}
