namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The columns that could hold cases, in three ever narrower sets.</summary>
/// <param name="Numeric">Columns of numbers, without row numbers, codes, coordinates and pieces of the date.</param>
/// <param name="Possible">Those whose header does not mark deaths, tests, rates or the like.</param>
/// <param name="Named">Those, again, whose header marks cases and whose numbers are mostly whole.</param>
internal sealed record CountCandidates(int[] Numeric, int[] Possible, int[] Named)
{
    /// <summary>A column with a larger share of fractions holds rates or averages, whatever it is called.</summary>
    private const double MostShareOfFractions = 0.3;

    private static readonly Vocabulary[] BookkeepingWords =
    [
        Vocabulary.Position,
        Vocabulary.Year,
        Vocabulary.Month,
        Vocabulary.Day,
        Vocabulary.Week,
    ];

    /// <summary>Numeric columns that count something, if not cases, in whole numbers.</summary>
    public int[] Counted { get; private init; } = [];

    /// <summary>The narrowest set that is not empty.</summary>
    public int[] Best => Array.Find([Named, Possible, Counted], set => set.Length > 0) ?? Numeric;

    /// <summary>How many columns have a header that says nothing either way, as a place's name does.</summary>
    public int PlainCount => Possible.Length - Named.Length;

    public static CountCandidates Among(Sheet sheet, int[] columns)
    {
        string[] headers = sheet.Headers;
        int[] numeric = Array.FindAll(columns, column =>
            HoldsNumbers(sheet, column) && !IsBookkeeping(headers[column])
        );
        if (numeric.All(column => MarksNotCases(headers[column])))
        {
            // Beside other numbers, a first column without a name is an index, even if rows were filtered out of it.
            int first = numeric.Length == 0 ? 0 : 1;
            numeric =
            [
                .. numeric,
                .. columns.Where(column =>
                    column >= first
                    && headers[column] == ""
                    && HoldsNumbers(sheet, column)
                    && !NumbersRows(sheet, column)
                ),
            ];
        }

        int[] possible = Array.FindAll(numeric, column => !MarksNotCases(headers[column]));
        int[] named = Array.FindAll(possible, column =>
            Vocabulary.Cases.In(headers[column]) && !IsFractional(sheet, column)
        );
        if (named.Length > 0)
        {
            // Beside whole cases, columns of fractions are rates or the weather, and not places.
            possible = Array.FindAll(possible, column => !IsFractional(sheet, column));
        }

        int? people = PopulationColumn.Find(sheet);
        int[] counted = Array.FindAll(numeric, column => column != people && !IsFractional(sheet, column));
        return new CountCandidates(numeric, possible, named) { Counted = counted };
    }

    /// <summary>Under a header of cases one number is enough, so that bad cells are reported and not ignored.</summary>
    private static bool HoldsNumbers(Sheet sheet, int column) =>
        sheet.ContentOf(column) == Content.Numbers
        || (Vocabulary.Cases.In(sheet.Headers[column]) && sheet.Sample(column).Any(cell => cell.IsNumber));

    /// <summary>As the column without a name does that R and pandas write first.</summary>
    private static bool NumbersRows(Sheet sheet, int column) =>
        sheet
            .Cells(column)
            .Zip(sheet.Cells(column).Skip(1))
            .All(pair => pair.Second.Number.DotDecimal == pair.First.Number.DotDecimal + 1);

    private static bool MarksNotCases(string header) =>
        Vocabulary.NotCases.In(header) || header.Contains('%', StringComparison.Ordinal);

    private static bool IsBookkeeping(string header)
    {
        if (Vocabulary.Cases.In(header))
        {
            return false;
        }

        string[] words = Vocabulary.WordsOf(header);
        bool isPieceOfDate =
            words is ["reporting" or "report" or "epi" or "iso" or "mmwr" or "calendar", string piece]
            && BookkeepingWords.Any(known => known.Has(piece));
        bool isAge = words is ["age", "years" or "yrs"] or ["age", "in", "years"];
        return words.Any(Vocabulary.Code.Has)
            || isPieceOfDate
            || isAge
            || RowGroups.HeadsCodes(header)
            || words is ["unnamed", ..]
            || words.All(word => BookkeepingWords.Any(known => known.Has(word)));
    }

    private static bool IsFractional(Sheet sheet, int column)
    {
        NumberReadings[] numbers = [.. sheet.Sample(column).Select(cell => cell.Number)];
        int fractions = numbers.Count(number =>
            !double.IsInteger(number.DotDecimal) && !double.IsInteger(number.CommaDecimal)
        );
        return fractions > MostShareOfFractions * numbers.Length;
    }
}
