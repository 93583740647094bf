namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A table's rows about one target.</summary>
internal sealed record TargetRows(TargetTable Table, IReadOnlyList<int> Rows);

/// <summary>Works out which table holds a target, since tasks.json does not say.</summary>
internal static class TableChoice
{
    /// <summary>
    /// Tables that name the target in their rows, those with vintages first, and then one that is named after it, or
    /// else a column that is.
    /// </summary>
    public static TargetRows[] For(HubTarget target, IReadOnlyList<HubTarget> all, TargetTable[] tables)
    {
        IEnumerable<TargetRows> labelled = tables
            .Select(table => new TargetRows(table, RowsNaming(target, table)))
            .Where(found => found.Rows.Count > 0);
        TargetTable[] plain = Array.FindAll(tables, table =>
            table.TargetColumn < 0 && target.Keys.Keys.All(key => table.Sheet.Find(key) < 0)
        );
        TargetTable[] columns = Array.FindAll(plain, table => table.MeasureHeader is not null);
        plain = [.. plain.Except(columns)];
        TargetTable[] own = Array.FindAll(plain, table =>
            all.All(other => other.Name == target.Name || Likeness(other, table) < Likeness(target, table))
        );
        int best = own.Select(table => Likeness(target, table)).DefaultIfEmpty().Max();
        own = Array.FindAll(own, table => Likeness(target, table) == best);
        if (own.Length > 1 && own.Any(table => table.HasVintages))
        {
            own = Array.FindAll(own, table => table.HasVintages);
        }

        if (own.Length != 1 && !labelled.Any() && ColumnChoice.For(target, all, columns) is TargetTable column)
        {
            own = [column];
        }

        IEnumerable<TargetRows> named = own.Length == 1 ? [new TargetRows(own[0], own[0].Sheet.Rows)] : [];
        return [.. labelled.Concat(named).OrderByDescending(found => found.Table.HasVintages)];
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
