namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// A table whose header holds a part of each date: months or weeks, with the year on each row or in the title; or years,
/// with a month or a week on each row. It is unfolded into a row for each count, and then read as any other.
/// </summary>
internal sealed partial class Crosstab(
    Grid grid,
    int headerRow,
    Crosstab.Piece across,
    Dictionary<int, int> numberOfColumn
)
{
    /// <summary>By it, a saved reading shows that it is of an unfolded table.</summary>
    private const string CountHeader = "count in each cell";

    private const int RowsSearched = 12;

    /// <summary>So many headers must follow one another. Fewer may be names or codes.</summary>
    private const int FewestInSequence = 4;

    private const int FewestYears = 2;

    internal enum Piece
    {
        Year,
        Month,
        Week,
    }

    private string PieceName => across.ToString().ToLowerInvariant();

    private IEnumerable<string> Titles =>
        Enumerable.Range(0, headerRow).SelectMany(grid.Row).Where(cell => !cell.IsDate).Select(cell => cell.Text);

    private IEnumerable<int> DataRows => Enumerable.Range(headerRow + 1, grid.Rows - headerRow - 1);

    private IEnumerable<int> OtherColumns => Enumerable.Range(0, grid.Width(headerRow)).Except(numberOfColumn.Keys);

    /// <summary>The grid as it is, if it is no such table or the user has named its columns.</summary>
    public static Grid Unfolded(Grid grid, ReadOptions options, ReadingNotes notes)
    {
        bool isWanted = options.Saved?.Data.Columns.Contains(CountHeader)
            ?? options is { DateColumn: null, CountColumn: null };
        IEnumerable<int> rows = Enumerable.Range(0, isWanted ? Math.Clamp(grid.Rows - 1, 0, RowsSearched) : 0);
        Crosstab? found = rows.Select(row => In(grid, row)).OfType<Crosstab>().FirstOrDefault();
        return found?.Unfold(options, notes) ?? grid;
    }

    private static Crosstab? In(Grid grid, int row)
    {
        foreach (Piece piece in Enum.GetValues<Piece>())
        {
            Func<Cell, int> numberIn = HasBareNumbers(grid, row, piece) ? WholeNumber : cell => NumberIn(cell, piece);
            (int Column, int Number)[] headers =
            [
                .. grid.Row(row)
                    .Select((cell, column) => (column, Number: numberIn(cell)))
                    .Where(header => header.Number > 0),
            ];
            int[] numbers = Array.ConvertAll(headers, header => header.Number);
            if (FollowOneAnother(numbers, piece) && !HasWholeDates(grid, row, firstHeader: headers[0].Column))
            {
                return new Crosstab(grid, row, piece, headers.ToDictionary());
            }
        }

        return null;
    }

    /// <summary>Whether enough of them, and at least half, are one more or less than the one before.</summary>
    private static bool FollowOneAnother(int[] numbers, Piece piece)
    {
        int steps = numbers.Zip(numbers.Skip(1)).Count(pair => Math.Abs(pair.Second - pair.First) == 1);
        int fewest = piece == Piece.Year ? FewestYears : FewestInSequence;
        return steps + 1 >= fewest && 2 * steps >= numbers.Length;
    }

    /// <summary>A table with whole dates in its header, or at the start of its first row, needs no unfolding.</summary>
    private static bool HasWholeDates(Grid grid, int row, int firstHeader) =>
        grid.Row(row).Concat(grid.Row(row + 1).Take(firstHeader)).Any(cell => cell.IsDate);

    /// <summary>Bare numbers head months or weeks only if they are a whole year's, beside a column of years.</summary>
    private static bool HasBareNumbers(Grid grid, int row, Piece piece)
    {
        int[] numbers = [.. grid.Row(row).Select(WholeNumber).Where(number => number > 0)];
        bool isWholeYear =
            (piece, numbers.Length)
            is
                (Piece.Month, Period.MonthsInYear)
                or
                (Piece.Week, WeekNumbers.LeapWeek - 1 or WeekNumbers.LeapWeek);
        return isWholeYear
            && numbers.SequenceEqual(Enumerable.Range(1, numbers.Length))
            && grid.Row(row).Any(cell => Vocabulary.Year.In(cell.Text));
    }

    private static int WholeNumber(Cell cell) => UpTo(int.MaxValue, cell.Text);

    private static int UpTo(int most, string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number <= most ? number : 0;

    /// <summary>The year, month or week that a header names; 0 if it names none.</summary>
    private static int NumberIn(Cell cell, Piece piece)
    {
        if (piece == Piece.Year || cell.IsNumber || cell.IsDate)
        {
            return piece == Piece.Year && (cell.IsNumber || Seasons.NamesBothYears(cell)) ? Seasons.FirstYear(cell) : 0;
        }

        return (piece, Vocabulary.WordsOf(cell.Text)) switch
        {
            (Piece.Month, [string name]) => DateReadings.MonthOf(name),

            // Thai shortens a month to two parts, each with its own dot.
            (Piece.Month, [string first, [char last]]) when char.IsLetter(last) => DateReadings.MonthOf(first + last),
            (Piece.Month, [string word, string number]) when Vocabulary.Month.Has(word) => UpTo(
                Period.MonthsInYear,
                number
            ),
            (Piece.Week, [string word, string number]) when Vocabulary.Week.Has(word) || word is "w" or "se" or "sem" =>
                UpTo(WeekNumbers.LeapWeek, number),
            _ => 0,
        };
    }

    /// <summary>Null if its rows have periods of their own, or for years across if they have none.</summary>
    private Grid? Unfold(ReadOptions options, ReadingNotes notes)
    {
        int? down = ColumnOfOtherPiece();
        bool hasOwnPeriods = OtherColumns.Any(column => NamesWeeksOrMonths(grid[headerRow, column].Text));
        if (across == Piece.Year ? down is null : hasOwnPeriods)
        {
            return null;
        }

        RequireOneBlock();
        notes.Add($"a column for each {PieceName}");
        string? yearOfTitle = down is null ? YearOfTitle(notes) : null;
        if (options.Measure is null && Titles.FirstOrDefault(Measures.NamesAUnit) is string title)
        {
            notes.Warn(
                $"its numbers are taken for counts, though the title says {LocationNames.Quote(title)}. "
                    + "--measure settles it"
            );
        }

        int[] labels = [.. OtherColumns.Where(column => column != down && HoldsLabels(column))];
        List<(int Row, string Header)> origins = [(headerRow, "")];
        var unfolded = new Grid { Origins = origins };
        unfolded.AddRow([
            .. labels.Select(column => grid[headerRow, column].Text),
            HeaderOfOtherPiece(down),
            PieceName,
            CountHeader,
        ]);
        foreach (int row in DataRows.Where(row => down is null || IsDated(grid[row, down.Value])))
        {
            string other = yearOfTitle ?? grid[row, down!.Value].Text;
            foreach ((int column, int number) in numberOfColumn.Where(header => !grid[row, header.Key].IsEmpty))
            {
                origins.Add((row, grid[headerRow, column].Text));
                unfolded.AddRow([
                    .. labels.Select(label => LabelIn(row, label)),
                    other,
                    across == Piece.Year ? grid[headerRow, column].Text : $"{number}",
                    grid[row, column].Text,
                ]);
            }
        }

        return unfolded;

        // A row of totals or of means has a word in place of its date. An empty cell is a fault, and is reported.
        static bool IsDated(Cell cell) =>
            cell.IsEmpty || cell.Text.Any(char.IsDigit) || NumberIn(cell, Piece.Month) > 0;
    }

    private static bool NamesWeeksOrMonths(string header) => Vocabulary.Week.In(header) || Vocabulary.Month.In(header);

    /// <summary>Blocks side by side or one under another count different things, or different years.</summary>
    private void RequireOneBlock()
    {
        (int column, int number) = numberOfColumn.First();
        bool isRepeatedBelow =
            across != Piece.Year && DataRows.Any(row => NumberIn(grid[row, column], across) == number);
        if (isRepeatedBelow || numberOfColumn.Values.Distinct().Count() < numberOfColumn.Count)
        {
            throw new InputException(
                $"it has a column for each {PieceName}, in more than one block. Keep one block, with a column "
                    + "headed 'year' if need be."
            );
        }
    }

    /// <summary>A number that labels a row must not pass for its count.</summary>
    private string LabelIn(int row, int column)
    {
        string header = grid[headerRow, column].Text;
        return grid[row, column].IsNumber && !RowGroups.HeadsCodes(header)
            ? $"{header} {grid[row, column].Text}"
            : grid[row, column].Text;
    }

    /// <summary>The column of years, or with years across that of months or weeks.</summary>
    private int? ColumnOfOtherPiece() =>
        OtherColumns
            .Cast<int?>()
            .FirstOrDefault(column =>
            {
                string header = grid[headerRow, column!.Value].Text;
                return across == Piece.Year
                    ? NamesWeeksOrMonths(header) || Mostly(column.Value, cell => NumberIn(cell, Piece.Month) > 0)
                    : (Vocabulary.Year.In(header) || Vocabulary.Season.In(header) || header == "")
                        && Mostly(column.Value, cell => Seasons.FirstYear(cell) > 0);
            });

    private string HeaderOfOtherPiece(int? column) =>
        column is int found && !grid[headerRow, found].IsEmpty ? grid[headerRow, found].Text
        : across == Piece.Year ? "month"
        : "year";

    private string YearOfTitle(ReadingNotes notes)
    {
        string[] years =
        [
            .. Titles.SelectMany(title => YearOrSeason().Matches(title)).Select(year => year.Value).Distinct(),
        ];
        if (
            years is not [string only]
            || !only.All(char.IsAsciiDigit)
            || !numberOfColumn.Values.SequenceEqual(numberOfColumn.Values.Order())
        )
        {
            throw new InputException(
                $"it has a column for each {PieceName}, but nothing says which year. Add a column headed 'year'."
            );
        }

        notes.Warn(
            $"its {PieceName}s are taken to be of {only}, only because the title has that year. A column "
                + "headed 'year' settles it"
        );
        return only;
    }

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}(?:[-/–][0-9]{2,4})?(?![0-9])")]
    private static partial Regex YearOrSeason();

    /// <summary>
    /// Labels stand before the counts, or are text. Totals, rates and the day of the download are left behind.
    /// </summary>
    private bool HoldsLabels(int column)
    {
        string header = grid[headerRow, column].Text;
        bool isNumberedLabel =
            column < numberOfColumn.Keys.Min()
            && header != ""
            && !Vocabulary.Total.In(header)
            && !Vocabulary.NotCases.In(header);
        return isNumberedLabel || Mostly(column, cell => !cell.IsNumber && !cell.IsDate && !cell.IsMissing);
    }

    private bool Mostly(int column, Func<Cell, bool> test)
    {
        Cell[] cells =
        [
            .. DataRows.Where(row => grid.Width(row) > numberOfColumn.Keys.Min()).Select(row => grid[row, column]),
        ];
        return 2 * cells.Count(test) > cells.Length;
    }
}
