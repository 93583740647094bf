namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>A table with a date on each row: long, or with a column for each location.</summary>
internal static class DatesDownLayout
{
    public static Strands Read(Sheet sheet, ReadOptions options, List<string> notes)
    {
        var vintage = VintageColumn.Find(sheet, options);
        int[] publication = [vintage.Column, .. vintage.Others];
        DateAxis axis = DateAxis.Find(sheet, publication, options, notes);
        DateAxis? asOf = vintage.Axis(sheet, axis, options, notes);
        string published = asOf is null ? "" : $", published on {sheet.Names(asOf.Columns)}";
        notes.Insert(0, $"dates in {sheet.Names(axis.Columns)}{published}");

        int[] others = [.. sheet.Columns.Except([.. axis.Columns, .. publication])];
        DropUndatedRows(sheet, axis, others, notes);
        Report[] stamps = Stamps(sheet, axis, asOf);

        int[] mayLabel = Array.FindAll(others, column => RowGroups.MayLabel(sheet, column, options));
        var groups = new RowGroups(sheet, mayLabel, stamps, options);
        int[] unlabelled = [.. others.Except(groups.Labels)];
        DelayColumns? delays =
            asOf is null && options.CountColumn is null ? FindDelays(sheet, unlabelled, stamps, notes) : null;
        CountColumns counts = delays is null
            ? CountColumns.Choose(sheet, unlabelled, groups, options, notes)
            : new CountColumns(delays.Columns, AreLocations: false, AreTotals: false);
        var cells = new CountCells(sheet, counts.Columns, options, notes);
        int? people = counts.AreLocations ? null : PopulationColumn.Find(sheet);
        Strands strands = counts.AreLocations ? OneForEachColumn() : OneForEachGroup(counts.Columns[0]);
        strands = strands with
        {
            DateHeader = sheet.Headers[axis.Columns[0]],
            Numbered = axis.Numbered,
            AreTotals = counts.AreTotals,
            HasDelays = delays is not null,
            HasUnknownCounts = counts.Columns.Any(column => sheet.Cells(column).Any(cell => cell.IsMissing)),
        };
        return delays is not null || vintage.MayHoldAdditions ? Vintages.AsTotalsSoFar(strands, notes) : strands;

        Strands OneForEachColumn()
        {
            Strand[] series = Array.ConvertAll(counts.Columns, column =>
                Series([sheet.Headers[column]], groups.Rows[0], column)
            );
            return new Strands([Strands.LocationHeader], series, CountHeader: "");
        }

        Strands OneForEachGroup(int column)
        {
            Strand[] series = Array.ConvertAll(groups.Rows, rows =>
                Series(sheet.Texts(rows[0], groups.Labels), rows, column)
            );
            return new Strands(sheet.HeadersOf(groups.Labels), series, sheet.Headers[column]);
        }

        Strand Series(string[] labels, int[] rows, int column)
        {
            Report[] reports = delays is null
                ? Array.ConvertAll(rows, row => stamps[row] with { Value = cells.Read(row, column) })
                : [.. rows.SelectMany(row => delays.Reports(row, stamps[row].Date, cells))];
            return new Strand(labels, Strands.Sorted(reports))
            {
                Population = PopulationColumn.Read(sheet, people, rows),
            };
        }
    }

    private static DelayColumns? FindDelays(Sheet sheet, int[] columns, Report[] stamps, List<string> notes)
    {
        var delays = DelayColumns.Find(sheet, columns, () =>
            Rhythms.PeriodOf([.. sheet.Rows.Select(row => stamps[row].Date)])
        );
        if (delays is not null)
        {
            notes.Add($"a reporting triangle, with delays in {sheet.Names(delays.Columns)}");
        }

        return delays;
    }

    /// <summary>For each row of the grid, a report with its dates and no value yet.</summary>
    private static Report[] Stamps(Sheet sheet, DateAxis axis, DateAxis? asOf)
    {
        var stamps = new Report[sheet.Grid.Rows];
        foreach (int row in sheet.Rows)
        {
            DateOnly published = default;
            if (asOf is not null)
            {
                published = asOf.Of(row) ?? throw sheet.BadCell(row, asOf.Columns[0], "is not a date. Correct it.");
            }

            stamps[row] = new Report(axis.Of(row)!.Value, published, Value: 0);
        }

        return stamps;
    }

    /// <summary>
    /// Footnotes and rows of totals have no date and are skipped. A row with counts and a bad date is an error.
    /// </summary>
    private static void DropUndatedRows(Sheet sheet, DateAxis axis, int[] others, List<string> notes)
    {
        int[] numeric = Array.FindAll(others, column => sheet.ContentOf(column) == Content.Numbers);
        HashSet<int> totals = ClosingTotals.Find(sheet, axis, numeric);
        int before = sheet.Rows.Length;
        sheet.Keep(row =>
        {
            bool isDated = axis.Of(row) is not null;
            if (isDated && HasValuesPastHeader(sheet, row))
            {
                throw Sheet.TooManyCells(row);
            }

            if (!isDated && !totals.Contains(row) && HoldsCounts(sheet, row, numeric))
            {
                const string Complaint = "is not a date, but the row has counts. Correct or remove the row.";
                throw sheet.BadCell(row, axis.Columns[^1], Complaint);
            }

            return isDated;
        });
        if (sheet.Rows.Length == 0)
        {
            throw new InputException(
                $"no row has a date in {sheet.Names(axis.Columns)}. Name another column with --date-column."
            );
        }

        int skipped = before - sheet.Rows.Length;
        if (skipped > 0)
        {
            notes.Add($"{skipped.Of("row")} of notes or totals skipped");
        }
    }

    /// <summary>Text past the header is only a remark.</summary>
    private static bool HasValuesPastHeader(Sheet sheet, int row) =>
        sheet.Grid.Width(row) > sheet.Headers.Length
        && sheet.Grid.Row(row).Skip(sheet.Headers.Length).Any(cell => cell.IsNumber || cell.IsDate);

    private static bool HoldsCounts(Sheet sheet, int row, int[] numeric) =>
        numeric.Any(column => sheet.Grid[row, column].IsNumber) && !sheet.Grid.Row(row).Any(SaysTotal);

    private static bool SaysTotal(Cell cell) =>
        Vocabulary.Total.In(cell.Text) || cell.Text.Equals("sum", StringComparison.OrdinalIgnoreCase);
}
