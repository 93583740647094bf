namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A table's rows about one target.</summary>
internal sealed record TargetRows(TargetTable Table, IReadOnlyList<int> Rows);

/// <summary>Works out which table holds a target, since tasks.json does not say.</summary>
internal static class TableChoice
{
    private static readonly Vocabulary[] OtherThings =
    [
        new("test* specimen*"),
        new("death*"),
        new("icu bed beds occup*"),
    ];

    /// <summary>
    /// Tables that name the target in their rows, those with vintages first, and then one that is named after it.
    /// </summary>
    public static TargetRows[] For(HubTarget target, IReadOnlyList<HubTarget> all, TargetTable[] tables)
    {
        IEnumerable<TargetRows> labelled = tables
            .Select(table => new TargetRows(table, RowsNaming(target, table)))
            .Where(found => found.Rows.Count > 0);
        TargetTable[] plain = Array.FindAll(tables, table =>
            table.TargetColumn < 0 && target.Keys.Keys.All(key => table.Sheet.Find(key) < 0)
        );
        plain = Array.FindAll(plain, table =>
            table.MeasureHeader is null || Fit(target, table) > 0 || (plain.Length == 1 && all.Count == 1)
        );
        TargetTable[] own = Array.FindAll(plain, table =>
            all.All(other => other.Name == target.Name || Likeness(other, table) < Likeness(target, table))
        );
        int best = own.Select(table => Likeness(target, table)).DefaultIfEmpty().Max();
        own = Array.FindAll(own, table => Likeness(target, table) == best);
        if (own.Length > 1 && own.Any(table => table.HasVintages))
        {
            own = Array.FindAll(own, table => table.HasVintages);
        }

        // Of a total and its parts, such as flu and flu_adults, the total's header is the start of the others'.
        own = Array.FindAll(own, table => !own.Any(other => IsPartOf(table.MeasureHeader, other.MeasureHeader)));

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

    private static bool IsPartOf(string? part, string? total) =>
        part is not null
        && total is not null
        && part != total
        && part.StartsWith(total, StringComparison.OrdinalIgnoreCase);

    private static string NamesOf(HubTarget target) => $"{target.Name} {target.Metadata.Id} {target.Metadata.Name}";

    /// <summary>A column of percentages or of tests is no count of cases, though it names the disease.</summary>
    private static int Fit(HubTarget target, TargetTable table)
    {
        string header = table.MeasureHeader!;
        bool wantsCounts =
            (TargetUnits.Named(target.Metadata.Units) ?? TargetUnits.Named(target.Name) ?? Measure.Count)
            == Measure.Count;
        bool isOtherThing = OtherThings.Any(words =>
            words.In(header) && !words.In(NamesOf(target)) && !Vocabulary.Cases.In(header)
        );
        return isOtherThing || (wantsCounts && Measures.NamesAUnit(header))
            ? 0
            : NameMatch.Fit(header, NamesOf(target));
    }

    /// <summary>How many words of the table's name are in the target's names, and how well its header fits.</summary>
    private static int Likeness(HubTarget target, TargetTable table) =>
        NameMatch.Shared(table.Name, NamesOf(target)) + (table.MeasureHeader is null ? 0 : Fit(target, table));
}
