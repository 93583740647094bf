namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Tells a table with a row for each case from a table of counts.</summary>
internal static class LineListSigns
{
    /// <summary>Fewer dates can have the same number of rows by chance.</summary>
    private const int FewestDatesOfAPanel = 3;

    /// <summary>Smaller numbers may be the codes of age groups or sexes.</summary>
    private const int MostAgeGroups = 20;

    /// <summary>Two dates seldom have cases of just the same ages, except where each has one or two.</summary>
    private const double ShareOfDatesWithOwnAges = 0.7;

    /// <summary>Serial numbers are told from so many rows. This share of them differ, and are equally long.</summary>
    private const int FewestSerials = 30;
    private const double ShareOfSerials = 0.95;
    private const int FewestDigitsOfSerial = 5;

    /// <summary>Such a number is a code if it comes on so many rows, on average.</summary>
    private const int FewestRowsOfCode = 10;

    private static readonly Vocabulary Codes = new("postcode* postal zipcode plz cep identifier key");
    private static readonly Vocabulary Person = new("case patient person subject record fall caso paciente cas");
    private static readonly Vocabulary Serial = new("no nr num number numero número");
    private static readonly Vocabulary Amount = new("of count counts cases total new n anzahl value");

    private static readonly Vocabulary[] Labels =
    [
        Vocabulary.Place,
        Vocabulary.Position,
        Vocabulary.Year,
        Vocabulary.Month,
        Vocabulary.Day,
        Vocabulary.Week,
    ];

    /// <summary>No column could be the counts, and the rows look like people.</summary>
    public static bool AreIn(Sheet sheet, int[] dateColumns)
    {
        if (dateColumns.Length == 0)
        {
            return false;
        }

        int[] others = [.. sheet.Columns.Except(dateColumns)];
        int[] mayCount = Array.FindAll(others, column => MayHoldCounts(sheet, column));
        if (others.Any(column => IdentifiesCases(sheet, column)))
        {
            // A person's row may well hold other numbers, such as a weight, or 1 for a stay in hospital.
            return !mayCount.Any(column => NamesCounts(sheet.Headers[column]));
        }

        if (
            mayCount.Length > 0
            && mayCount.All(column => HoldsSerials(sheet, column))
            && !IsPanel(sheet, dateColumns, [.. others.Except(mayCount)])
        )
        {
            throw Remedy.Offer(
                $"its rows look like single cases, and {sheet.Names(mayCount)} like their numbers, since hardly two are alike. "
                    + $"Give --count-column {LineList.CountRows} if so, or else name the column of counts.",
                "--count-column",
                LineList.CountRows
            );
        }

        bool hasAges = others.Any(column => HoldsAgesOfPeople(sheet, column, dateColumns[0]));
        bool looksLikePeople = hasAges || dateColumns.Any(column => HasDatesOfCases(sheet, column));
        if (hasAges && mayCount.Length > 0 && !mayCount.Any(column => NamesCounts(sheet.Headers[column])))
        {
            throw Remedy.Offer(
                $"its rows look like single cases, but {sheet.Names(mayCount)} could hold counts. "
                    + $"Give --count-column {LineList.CountRows} if each row is a case, "
                    + $"or --count-column '{sheet.Headers[mayCount[0]]}' if that column counts them.",
                "--count-column",
                mayCount.Any(column => Measures.NamesAUnit(sheet.Headers[column]))
                    ? sheet.Keys[mayCount[^1]]
                    : LineList.CountRows
            );
        }

        return looksLikePeople && mayCount.Length == 0;
    }

    /// <summary>
    /// The column of counts of a list whose rows have ids, and are mostly one case each; otherwise null.
    /// </summary>
    public static int? CountsOfRows(Sheet sheet, int[] dateColumns)
    {
        if (LineListRows.IdColumn(sheet) is not int id || !dateColumns.Any(column => HasDatesOfCases(sheet, column)))
        {
            return null;
        }

        int[] counts =
        [
            .. sheet
                .Columns.Except([id, .. dateColumns])
                .Where(column => MayHoldCounts(sheet, column) && NamesCounts(sheet.Headers[column])),
        ];
        if (counts is not [int only])
        {
            return null;
        }

        // A table of counts has one row for each date and place.
        int[] keys =
        [
            .. sheet
                .Columns.Except([id, only])
                .Where(column => column == dateColumns[^1] || Vocabulary.Place.In(sheet.Headers[column])),
        ];
        if (Combinations(sheet, keys) == sheet.Rows.Length)
        {
            return null;
        }

        double[] cases = [.. sheet.Cells(only).Select(RunningTotals.AsCount)];
        return cases.All(count => count >= 1) && 2 * cases.Count(count => count == 1) > cases.Length ? only : null;
    }

    /// <summary>As a notification's number does, under a header that does not say so.</summary>
    private static bool HoldsSerials(Sheet sheet, int column) =>
        LongNumbersIn(sheet, column) >= ShareOfSerials * sheet.Rows.Length;

    /// <summary>As a district's code does. Large counts seldom recur.</summary>
    private static bool HoldsCodes(Sheet sheet, int column) =>
        LongNumbersIn(sheet, column) is > 0 and int codes && codes * FewestRowsOfCode <= sheet.Rows.Length;

    /// <summary>How many different numbers it holds, if nearly all are long and of one length; otherwise 0.</summary>
    private static int LongNumbersIn(Sheet sheet, int column)
    {
        if (sheet.Rows.Length < FewestSerials || NamesCounts(sheet.Headers[column]))
        {
            return 0;
        }

        IGrouping<int, Cell>? alike = sheet
            .Cells(column)
            .Where(cell => cell.Text.Length >= FewestDigitsOfSerial && cell.Text.All(char.IsAsciiDigit))
            .GroupBy(cell => cell.Text.Length)
            .FirstOrDefault(same => same.Count() >= ShareOfSerials * sheet.Rows.Length);
        return alike?.Distinct().Count() ?? 0;
    }

    /// <summary>A table of counts has a few series, each with one row for a date.</summary>
    private static bool IsPanel(Sheet sheet, int[] dateColumns, int[] labels)
    {
        int[] named = Array.FindAll(labels, column =>
            sheet.ContentOf(column) != Content.Numbers || RowGroups.HeadsCodes(sheet.Headers[column])
        );
        return Combinations(sheet, [.. dateColumns, .. named]) >= ShareOfSerials * sheet.Rows.Length
            && Combinations(sheet, named) * FewestDatesOfAPanel <= sheet.Rows.Length;
    }

    /// <summary>How many different rows there are, by some columns alone.</summary>
    private static int Combinations(Sheet sheet, int[] columns) =>
        sheet.Rows.DistinctBy(row => string.Join('\n', sheet.Texts(row, columns))).Count();

    /// <summary>A column that is headed as counts, and is not mostly 1; null if there is none.</summary>
    public static int? CountsBeside(Sheet sheet) =>
        sheet.FirstColumn(column =>
            NamesCounts(sheet.Headers[column])
            && MayHoldCounts(sheet, column)
            && !IdentifiesCases(sheet, column)
            && 2 * sheet.Cells(column).Count(cell => cell.Number.DotDecimal > 1) > sheet.Rows.Length
        );

    /// <summary>Ages in whole years that differ from date to date, where a table of counts repeats its ages.</summary>
    private static bool HoldsAgesOfPeople(Sheet sheet, int column, int dateColumn)
    {
        bool holdsYears =
            sheet.ContentOf(column) == Content.Numbers
            && sheet.Sample(column).Any(cell => cell.Number.DotDecimal > MostAgeGroups);
        if (!holdsYears || !Vocabulary.Part.In(sheet.Headers[column]) || !IsNeverACount(sheet.Headers[column]))
        {
            return false;
        }

        string[] agesByDate =
        [
            .. sheet
                .Rows.GroupBy(row => sheet.Grid[row, dateColumn], row => sheet.Grid[row, column].Code)
                .Select(ages => string.Join(',', ages.Distinct().Order())),
        ];
        return agesByDate.Length > 1 && agesByDate.Distinct().Count() > ShareOfDatesWithOwnAges * agesByDate.Length;
    }

    private static bool NamesCounts(string header) =>
        Vocabulary.Cases.In(header) || (Vocabulary.WordsOf(header) is [string word] && Amount.Has(word));

    /// <summary>As case_id does: a different value on each row.</summary>
    private static bool IdentifiesCases(Sheet sheet, int column)
    {
        string[] words = Vocabulary.WordsOf(sheet.Headers[column]);
        bool saysSo = words.Any(Person.Has) && !words.Contains("record") && words.Any(Vocabulary.Code.Has);
        return (saysSo || NumbersCases(sheet, column)) && sheet.Cells(column).Distinct().Count() == sheet.Rows.Length;
    }

    /// <summary>"Case no." may also head counts or running totals, but those do not rise by one on every row.</summary>
    private static bool NumbersCases(Sheet sheet, int column)
    {
        string[] words = Vocabulary.WordsOf(sheet.Headers[column]);
        if (!words.Any(Person.Has) || !words.All(word => Person.Has(word) || Serial.Has(word)))
        {
            return false;
        }

        double[] numbers = [.. sheet.Cells(column).Select(cell => cell.Number.DotDecimal)];
        return numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == pair.First + 1);
    }

    /// <summary>An empty column under a header of counts means that the counts were lost.</summary>
    private static bool MayHoldCounts(Sheet sheet, int column)
    {
        string header = sheet.Headers[column];
        if (IsNeverACount(header) || NumbersCases(sheet, column) || HoldsCodes(sheet, column))
        {
            return false;
        }

        return sheet.ContentOf(column) switch
        {
            Content.Numbers => true,
            Content.Empty => NamesCounts(header) && !Vocabulary.Date.In(header),
            _ => sheet.Sample(column).Any(cell => cell.IsNumber || cell.Text.StartsWith('<')),
        };
    }

    /// <summary>Codes, ages, coordinates and pieces of a date. "Age 0-4" and "cases by age" do head counts.</summary>
    private static bool IsNeverACount(string header)
    {
        string[] words = Vocabulary.WordsOf(header);
        if (words.Any(Amount.Has) && !words.Contains("of"))
        {
            return false;
        }

        bool isCode = Vocabulary.Code.In(header) || Codes.In(header);
        bool isAge = Vocabulary.Part.In(header) && !header.Any(char.IsDigit) && !Vocabulary.Cases.In(header);
        return isCode || isAge || words.All(word => Labels.Any(known => known.Has(word)));
    }

    /// <summary>Cases share dates unevenly, where a table of counts has each date once for each series.</summary>
    private static bool HasDatesOfCases(Sheet sheet, int column)
    {
        int[] rowsPerDate =
        [
            .. sheet.Cells(column).Where(cell => !cell.IsMissing).CountBy(DayOf).Select(date => date.Value),
        ];
        bool isPanel = rowsPerDate.Length >= FewestDatesOfAPanel && rowsPerDate.Distinct().Count() == 1;
        return rowsPerDate.Any(rows => rows > 1) && (!isPanel || HasIdenticalRows(sheet));

        static object DayOf(Cell cell) => cell.IsDate ? cell.Date : cell;
    }

    private static bool HasIdenticalRows(Sheet sheet)
    {
        IEnumerable<string> rows = sheet.Rows.Select(row =>
            string.Join(',', sheet.Grid.Row(row).Select(cell => cell.Code))
        );
        return rows.Distinct().Count() < sheet.Rows.Length;
    }
}
