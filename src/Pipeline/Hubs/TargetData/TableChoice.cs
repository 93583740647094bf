namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A table's rows about one target.</summary>
internal sealed record TargetRows(TargetTable Table, IReadOnlyList<int> Rows);

/// <summary>Works out which table holds a target, since tasks.json does not say.</summary>
internal static class TableChoice
{
    /// <summary>
    /// A table of something else may run a little ahead of a target's archive, but not by more than this.
    /// </summary>
    private const int DaysAheadOfAnyArchive = 28;

    /// <summary>
    /// Tables that name the target in their rows, those with vintages first, and then one that is named after it, or
    /// else a column that is.
    /// </summary>
    public static TargetRows[] For(
        HubTarget target,
        IReadOnlyList<HubTarget> all,
        TargetTable[] tables,
        bool isChosenFile
    )
    {
        tables = Array.FindAll(tables, table => !IsGivenUp(table, target, tables));
        IEnumerable<TargetRows> labelled = tables
            .Select(table => new TargetRows(table, RowsNaming(target, table)))
            .Where(found => found.Rows.Count > 0);
        TargetTable[] plain = Array.FindAll(tables, table =>
            table.TargetColumn < 0 && target.Keys.Keys.All(key => table.Sheet.Find(key) < 0)
        );
        TargetTable[] columns = Array.FindAll(plain, table => table.MeasureHeader is not null);
        plain = [.. plain.Except(columns).Where(table => isChosenFile || !ColumnChoice.IsAboutAnother(table, target))];
        TargetTable[] own = Array.FindAll(plain, table =>
            all.All(other => other.Name == target.Name || Likeness(other, table) < Likeness(target, table))
        );
        int best = own.Select(table => Likeness(target, table)).DefaultIfEmpty().Max();
        own = Array.FindAll(own, table => Likeness(target, table) == best);
        if (own.Length > 1 && own.Any(table => table.HasVintages))
        {
            own = Array.FindAll(own, table => table.HasVintages);
        }

        TargetTable? column =
            own.Length != 1 ? ColumnChoice.For(target, all, columns)
            : best == 0 ? ColumnChoice.Preferred(target, all, columns)
            : null;
        if (column is not null && !labelled.Any())
        {
            own = [column];
        }

        IEnumerable<TargetRows> named = own.Length == 1 ? [new TargetRows(own[0], own[0].Sheet.Rows)] : [];
        return [.. labelled.Concat(named).OrderByDescending(found => found.Table.HasVintages)];
    }

    /// <summary>An archive that was given up must not stand in for the table that went on.</summary>
    private static bool IsGivenUp(TargetTable table, HubTarget target, TargetTable[] tables) =>
        table.IsArchive && tables.Any(other => GoesOn(other, table, target));

    private static bool GoesOn(TargetTable other, TargetTable archive, HubTarget target)
    {
        bool isLabelled = other.TargetColumn >= 0;
        bool mayHold = isLabelled ? RowsNaming(target, other).Length > 0 : !ColumnChoice.IsAboutAnother(other, target);
        bool isAsLikely = isLabelled || Likeness(target, other) >= Likeness(target, archive);
        return mayHold
            && other.LastDate.DaysAfter(archive.LastDate) > (isAsLikely ? Period.DaysInWeek : DaysAheadOfAnyArchive);
    }

    private static int[] RowsNaming(HubTarget target, TargetTable table)
    {
        Sheet sheet = table.Sheet;
        (int Column, string Value)[] keys = [.. target.Keys.Select(key => (sheet.Find(key.Key), key.Value))];
        bool hasKeys = keys.Length > 0 && keys.All(key => key.Column >= 0);
        return [.. sheet.Rows.Where(row => HasKeys(row) || HasName(sheet.Text(row, table.TargetColumn)))];

        bool HasKeys(int row) => hasKeys && keys.All(key => sheet.Text(row, key.Column) == key.Value);

        bool HasName(string cell) => keys.Length <= 1 && cell != "" && target.IsCalled(cell);
    }

    /// <summary>How many words of the table's name are in the target's names.</summary>
    private static int Likeness(HubTarget target, TargetTable table) =>
        NameMatch.Shared(table.Name, target.Description);
}
