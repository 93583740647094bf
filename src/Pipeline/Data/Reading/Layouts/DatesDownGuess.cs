namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Guesses the role of each column of a table with a date on each row.</summary>
internal static class DatesDownGuess
{
    /// <summary>The layout, and the series that it gives with what their columns showed about them.</summary>
    public static (Layout Layout, Strands Strands) Read(Sheet sheet, ReadOptions options, ReadingNotes notes)
    {
        var vintage = VintageColumn.Find(sheet, options);
        int[] publication = [vintage.Column, .. vintage.Others];
        DateAxis axis = DateAxis.Find(sheet, publication, options, notes);
        DateAxis? asOf = vintage.Axis(sheet, axis, options, notes);
        string published = asOf is null ? "" : $", published on {sheet.Names(asOf.Columns)}";
        notes.Insert(0, $"dates in {sheet.Names(axis.Columns)}{published}");

        int[] others = [.. sheet.Columns.Except([.. axis.Columns, .. publication])];
        UndatedRows.Drop(sheet, axis, others, notes);
        WeekDate? weekDate = RowSpans.Check(sheet, axis, others, options);
        DelayForm? delays = asOf is null ? DelayColumns.Down(sheet, others, axis, PeriodOfRows) : null;
        others = Array.FindAll(others, column => sheet.Keys[column] != delays?.Column);

        Report[] stamps = DatesDownLayout.Stamps(sheet, axis, asOf, delays);
        var groups = RowGroups.Guess(
            sheet,
            Array.FindAll(others, column => RowGroups.MayLabel(sheet, column, options)),
            stamps,
            options
        );
        int[] unlabelled = [.. others.Except(groups.Labels)];
        CountColumns counts;
        if (
            asOf is null
            && delays is null
            && options.CountColumn is null
            && DelayColumns.Across(sheet, unlabelled, PeriodOfRows) is (int[] columns, DelayForm form)
        )
        {
            notes.Add($"a reporting triangle, with delays in {sheet.Names(columns)}");
            (counts, delays) = (new CountColumns(columns, TableShape.ColumnForEachDelay, AreTotals: false), form);
        }
        else
        {
            counts = CountColumns.Choose(sheet, unlabelled, groups, options, notes);
        }

        if (delays?.Column is string delayColumn)
        {
            notes.Add(
                $"a reporting triangle, with delays of {delays.Step.ToString().ToLowerInvariant()}s in '{delayColumn}'"
            );
        }

        int? people = counts.Kind == TableShape.ColumnForEachLocation ? null : PopulationColumn.Find(sheet);
        (DecimalMark? mark, string[] missing) = NumberForms.Guess(sheet, counts.Columns, options, notes);
        var layout = new Layout(counts.Kind, axis.Form, sheet.KeysOf(counts.Columns), sheet.KeysOf(groups.Labels))
        {
            Series = sheet.KeysOf(groups.Dividers),
            Vintages = asOf?.Form,
            Delays = delays,
            Population = people is int found ? sheet.Keys[found] : null,
            DecimalMark = mark,
            Missing = missing,
        };
        Strands strands = DatesDownLayout.Series(sheet, layout, axis, stamps, groups.Rows) with
        {
            AreTotals = counts.AreTotals,
            MayHoldAdditions = delays is not null || vintage.MayHoldAdditions,
            WeekDate = weekDate,
        };
        return (layout, strands);

        Period PeriodOfRows() => Rhythms.PeriodOf([.. sheet.Rows.Select(row => axis.Of(row)!.Value)]);
    }
}
