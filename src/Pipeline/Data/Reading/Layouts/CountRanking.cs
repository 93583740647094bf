namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Which of a table's numeric columns a user most likely wants. It only ever advises.</summary>
internal sealed partial class CountRanking(Sheet sheet, ColumnProfiles profiles, int[] numeric, RowGroups groups)
{
    private const int MostRivals = 2;

    // These are looked for inside words too, since many agencies run a header's words together.
    private static readonly string[] Events = ["case", "conf", "adm", "positi", "detect", "new", "inc", "notif"];
    private static readonly string[] Stocks =
    [
        "bed",
        "occup",
        "current",
        "icu",
        "vent",
        "out",
        "discharg",
        "death",
        "tests",
        "tested",
        "report",
        "cum",
    ];
    private static readonly string[] Subgroups = ["adult", "ped", "child", "unk", "male", "prev"];

    /// <summary>A constant, a code, a population or a bound.</summary>
    public bool IsNoCount(int column) =>
        column == PopulationColumn.Find(sheet)
        || profiles.IsConstant(column)
        || profiles.IsFixedInEach(column, groups.Rows)
        || profiles.IsNamedBound(column, numeric);

    public bool SaysCases(int column) => Says(Events, column) && !Says(Stocks, column);

    /// <summary>Patients at one time, which are not new cases.</summary>
    public bool IsStock(int column) => Says(["bed", "occup", "inpatient"], column);

    public int Likeliest(int[] columns) => Ranked(columns).First();

    private IEnumerable<int> Ranked(int[] columns) =>
        columns
            .OrderBy(IsNoCount)
            .ThenBy(profiles.IsFractional)
            .ThenBy(IsHalfEmpty)
            .ThenBy(column => Says(Stocks, column) && !Says(["positi"], column))
            .ThenByDescending(column => Says(Events, column) || Vocabulary.Cases.In(sheet.Headers[column]))
            .ThenBy(column => Says(Subgroups, column) || AgeInHeader().IsMatch(sheet.Headers[column]))
            .ThenByDescending(column => Says(["total"], column))
            .ThenByDescending(column => profiles.PartsOf(column, columns).Length)
            .ThenByDescending(column =>
                profiles.HasBounds(column, numeric, mayBeMultiples: true) || profiles.IsMidway(column, numeric)
            )
            .ThenByDescending(column => profiles.DerivedFrom(column, numeric).Length)
            .ThenBy(column => Vocabulary.NotCases.In(sheet.Headers[column]))
            .ThenBy(MayBeTests)
            .ThenByDescending(column => sheet.Sample(column).Count());

    public InputException Refusal(string doubt, int likeliest) =>
        IsNoCount(likeliest)
            ? new InputException($"{doubt} None looks like counts. If one is, name it with --count-column.")
            : Remedy.Offer(
                $"{doubt} Choose one, as in --count-column '{sheet.Keys[likeliest]}'.",
                "--count-column",
                RivalsOf(likeliest).Prepend(likeliest).Select(column => sheet.Keys[column])
            );

    public bool NamesAMeasure(int column) => Says(["conf", "adm", "case", "death", "total", "positi", "tests"], column);

    /// <summary>Other columns whose headers say cases, the likeliest first. They are offered if the data contradict it.</summary>
    private IEnumerable<int> RivalsOf(int likeliest)
    {
        int[] rivals = Array.FindAll(numeric, column =>
            column != likeliest
            && SaysCases(column)
            && !IsNoCount(column)
            && !profiles.IsFractional(column)
            && !Says(Subgroups, column)
            && !AgeInHeader().IsMatch(sheet.Headers[column])
            && !Vocabulary.NotCases.In(sheet.Headers[column])
        );
        return Ranked(rivals).Take(MostRivals);
    }

    /// <summary>Cases are found among tests, so they are the smaller of the two on every date.</summary>
    private bool MayBeTests(int column) =>
        !Says(Events, column)
        && numeric.Any(other =>
            other != column && !profiles.IsFractional(other) && profiles.IsBelow(other, column) && !IsNoCount(other)
        );

    [GeneratedRegex("[0-9]+(?:[-_]|to)[0-9]+|[0-9]+_?(?:plus|higher)")]
    private static partial Regex AgeInHeader();

    private bool IsHalfEmpty(int column) =>
        2 * sheet.Sample(column).Count() < numeric.Max(other => sheet.Sample(other).Count());

    private bool Says(string[] fragments, int column) =>
        fragments.Any(fragment => sheet.Headers[column].Contains(fragment, StringComparison.OrdinalIgnoreCase));
}
