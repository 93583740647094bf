namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>The columns that could hold cases, in three ever narrower sets.</summary>
/// <param name="Numeric">Columns of numbers, without row numbers, codes, coordinates and pieces of the date.</param>
/// <param name="Possible">Those whose header does not mark deaths, tests, rates or the like.</param>
/// <param name="Named">Those, again, whose header marks cases and whose numbers are mostly whole.</param>
internal sealed record CountCandidates(int[] Numeric, int[] Possible, int[] Named)
{
    /// <summary>A column with a larger share of fractions holds rates or averages, whatever it is called.</summary>
    private const double MostShareOfFractions = 0.3;

    /// <summary>A counter is told from so many rows, of which so many and this share must step by one.</summary>
    private const int RowsOfCounter = 100;
    private const int FewestStepsOfCounter = 8;
    private const double ShareOfCounterSteps = 0.9;

    private static readonly Vocabulary[] BookkeepingWords =
    [
        Vocabulary.Position,
        Vocabulary.Year,
        Vocabulary.Month,
        Vocabulary.Day,
        Vocabulary.Week,
    ];

    /// <summary>Words that say which week or year is meant.</summary>
    private static readonly Vocabulary Qualifiers = new("reporting report epi epidemiol* iso mmwr calendar of no nr");

    /// <summary>Numeric columns that count something, if not cases, in whole numbers.</summary>
    public int[] Counted { get; private init; } = [];

    /// <summary>The narrowest set that is not empty.</summary>
    public int[] Best => Array.Find([Named, Possible, Counted], set => set.Length > 0) ?? Numeric;

    /// <summary>How many columns have a header that says nothing either way, as a place's name does.</summary>
    public int PlainCount => Possible.Length - Named.Length;

    /// <summary><paramref name="series"/> are the rows of one series, in order.</summary>
    public static CountCandidates Among(Sheet sheet, int[] columns, int[] series)
    {
        string[] headers = sheet.Headers;
        int[] numeric = Array.FindAll(columns, column =>
            HoldsNumbers(sheet, column) && !IsBookkeeping(headers[column])
        );
        int[] counting = Array.FindAll(numeric, column =>
            Vocabulary.Cases.In(headers[column]) || !IsCounter(sheet, column, series)
        );
        numeric = counting.Any(column => !MarksNotCases(headers[column])) ? counting : numeric;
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

    /// <summary>One more than on the row before, but for a new start now and then, as the number of a week is.</summary>
    private static bool IsCounter(Sheet sheet, int column, int[] series)
    {
        double[] numbers = [.. series.Take(RowsOfCounter).Select(row => sheet.Grid[row, column].Number.DotDecimal)];
        int steps = numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second == pair.First + 1);
        return steps >= FewestStepsOfCounter && steps >= ShareOfCounterSteps * (numbers.Length - 1);
    }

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
            words.Any(IsBookkeepingWord) && words.All(word => IsBookkeepingWord(word) || Qualifiers.Has(word));
        bool isAge = words is ["age", "years" or "yrs"] or ["age", "in", "years"];
        return words.Any(Vocabulary.Code.Has)
            || isPieceOfDate
            || isAge
            || RowGroups.HeadsCodes(header)
            || words is ["unnamed", ..]
            || words.Length == 0;

        static bool IsBookkeepingWord(string word) => BookkeepingWords.Any(known => known.Has(word));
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
