namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The columns that say how many cases a row of a line list is.</summary>
/// <param name="Cases">Its number of cases; null if each row is one.</param>
/// <param name="Id">Its id. With one, a row that is repeated whole was entered twice.</param>
/// <param name="Statuses">Those that may mark it as no case.</param>
internal sealed partial record LineListRows(int? Cases, int? Id, int[] Statuses)
{
    /// <summary>An id has a value of its own on more than this share of rows, where a place's code recurs.</summary>
    private const double ShareOfOwnIds = 0.5;

    /// <summary>So many of a column's values are looked at.</summary>
    private const int MostStatuses = 12;

    private static readonly Vocabulary Classification = new("classi* clasif* klassif* definition");
    private static readonly Vocabulary Status = new("status estado statut");
    private static readonly Vocabulary Result = new("result* résultat ergebnis");
    private static readonly Vocabulary Denial = new("negativ* négatif not non no undetect* inconclusive");
    private static readonly Vocabulary Identifier = new("id *uid identifier");

    /// <summary>Words that make a column of ids or of states one of the cases, and not of something else.</summary>
    private static readonly Vocabulary OfCase = new("case patient person record row report notification caso final");
    private static readonly Vocabulary OtherIllness = new("underlying comorbid* chronic pre previous medical");

    /// <summary>Those whose values may not all be cases of one disease.</summary>
    public int[] Mixed { get; init; } = [];

    public static LineListRows Guess(Sheet sheet, ReadOptions options, int? cases)
    {
        int[] free = [.. sheet.Columns.Where(column => !IsChosen(column) && sheet.ContentOf(column) == Content.Text)];
        return new LineListRows(cases, IdColumn(sheet), Array.FindAll(free, HoldsStatuses))
        {
            Mixed = Array.FindAll(free, column => HoldsDiseases(sheet.Headers[column]) || HoldsDenials(column)),
        };

        bool IsChosen(int column) =>
            RowGroups.UserNamed(sheet.Headers[column], options)
            || options.Where.Any(filter => sheet.Column(filter.Key, "--where") == column);

        bool HoldsStatuses(int column) =>
            Classification.In(sheet.Headers[column]) || IsOfCase(sheet.Headers[column], Status);

        // A test may be for something else, so its negative rows are only pointed to.
        bool HoldsDenials(int column) =>
            (Result.In(sheet.Headers[column]) || HoldsStatuses(column))
            && sheet
                .Cells(column)
                .Distinct()
                .Take(MostStatuses)
                .Any(cell => Denial.In(cell.Text) && !IsNoCase(cell.Text));

        static bool HoldsDiseases(string header) => Vocabulary.Disease.In(header) && !OtherIllness.In(header);
    }

    public static LineListRows Of(Sheet sheet, LineListLayout layout)
    {
        return new LineListRows(Named(layout.Cases), Named(layout.Id), sheet.ColumnsOf(layout.Statuses ?? []));

        int? Named(string? key) => key is null ? null : sheet.ColumnsOf([key])[0];
    }

    public static int? IdColumn(Sheet sheet) =>
        sheet.FirstColumn(column =>
            IsOfCase(sheet.Headers[column], Identifier)
            && sheet.Cells(column).Distinct().Count() > ShareOfOwnIds * sheet.Rows.Length
        );

    public static bool IsNoCase(string status) => NoCase().IsMatch(status);

    public LineListLayout AddTo(LineListLayout layout, Sheet sheet) =>
        layout with
        {
            Cases = Cases is int cases ? sheet.Keys[cases] : null,
            Id = Id is int id ? sheet.Keys[id] : null,
            Statuses = Statuses.Length > 0 ? sheet.KeysOf(Statuses) : null,
        };

    private static bool IsOfCase(string header, Vocabulary kind) =>
        kind.In(header) && Vocabulary.WordsOf(header).All(word => kind.Has(word) || OfCase.Has(word));

    [GeneratedRegex(
        "^(?:discarded|descartad[oa]|no[nt]?[ _-]?(?:a[ _])?case|ruled[ _]out|excluded|non[ -]cas|kein fall|no caso)\\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoCase();
}
