namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Finds a target's own column, in tables that have one for each disease or measure.</summary>
internal static class ColumnChoice
{
    private static readonly Vocabulary Deaths = new("death* mort*");
    private static readonly Vocabulary Cases = new("case* infect*");

    /// <summary>What is counted. A header and a target that each name one must name the same.</summary>
    private static readonly Vocabulary[] Events = [Deaths, new("hosp* admi* adm"), new("visit* ed consult*"), Cases];

    /// <summary>These serve only a target that names them.</summary>
    private static readonly Vocabulary[] OtherThings =
    [
        Deaths,
        new("test* specimen*"),
        new("icu bed beds occup*"),
        new("vacc* dose*"),
        new("coverage reporting"),
    ];

    private static readonly Vocabulary Positive = new("positi*");

    private static readonly Vocabulary Counted = new("count counts n number");

    private static readonly Vocabulary Filler = new("count counts n number new total weekly daily value");

    /// <summary>
    /// Null unless one column fits the target better than any other does, and than it fits any other target.
    /// </summary>
    public static TargetTable? For(HubTarget target, IReadOnlyList<HubTarget> all, IEnumerable<TargetTable> columns)
    {
        TargetTable[] own =
        [
            .. columns.Where(table =>
                Fit(target, table) > 0
                && all.All(other => other.Name == target.Name || Fit(other, table) < Fit(target, table))
            ),
        ];
        int best = own.Select(table => Fit(target, table)).DefaultIfEmpty().Max();
        own = Array.FindAll(own, table => Fit(target, table) == best);

        // Of a total and its parts, such as flu and flu_adults, the total's header is the start of the others'.
        own = Array.FindAll(own, table => !own.Any(other => IsPartOf(table.MeasureHeader!, other.MeasureHeader!)));
        own = own.Length > 1 ? Array.FindAll(own, table => table.HasVintages) : own;
        return own is [TargetTable only] ? only : null;
    }

    /// <summary>The column that beats a file which is not named after the target. It lies in no side table.</summary>
    public static TargetTable? Preferred(
        HubTarget target,
        IReadOnlyList<HubTarget> all,
        IEnumerable<TargetTable> columns
    ) => For(target, all, columns.Where(table => !IsAboutAnother(table, target)));

    /// <summary>Whether a file is named after another event than a target's. Any file may be called "cases".</summary>
    public static bool IsAboutAnother(TargetTable table, HubTarget target) =>
        NamesAnother(Path.GetFileNameWithoutExtension(table.Path), target.Description, [.. Events.Except([Cases])]);

    /// <summary>A warning if the header says more than the target does, as flu_a does of flu; otherwise null.</summary>
    public static string? Doubt(HubTarget target, TargetTable table) =>
        table.MeasureHeader is string header
        && NameMatch.Unshared(header, target.Description).Any(word => !Filler.Has(word))
            ? $"{table.Source} is taken for {target.Name}. If it is something else, give --count-column and --target-name."
            : null;

    private static bool IsPartOf(string part, string total) =>
        part != total && part.StartsWith(total, StringComparison.OrdinalIgnoreCase);

    private static int Fit(HubTarget target, TargetTable table)
    {
        string header = table.MeasureHeader!;
        string wanted = target.Description;
        bool wantsCounts =
            (TargetUnits.Named(target.Metadata.Units) ?? TargetUnits.Named(target.Name) ?? Measure.Count)
            == Measure.Count;
        bool isOtherUnit = wantsCounts ? Measures.NamesAUnit(header) : Counted.In(header);
        return isOtherUnit || NamesAnother(header, wanted, Events) ? 0 : NameMatch.Fit(header, wanted);
    }

    private static bool NamesAnother(string name, string wanted, Vocabulary[] events)
    {
        bool isOtherThing = !Positive.In(name) && OtherThings.Any(words => words.In(name) && !words.In(wanted));
        bool isOtherEvent =
            events.Any(words => words.In(name))
            && Events.Any(words => words.In(wanted))
            && !Events.Any(words => words.In(name) && words.In(wanted));
        return isOtherThing || isOtherEvent;
    }
}
