namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What the numbers in some columns show about the kind of thing that each holds.</summary>
internal sealed class ColumnProfiles
{
    /// <summary>Enough to see how columns relate, without reading all of a large file.</summary>
    private const int RowsCompared = 1000;

    /// <summary>Fewer rows can agree by chance.</summary>
    private const int FewestRows = 5;

    /// <summary>Share of rows in which columns must add up. Agencies often correct only one of them.</summary>
    private const double ShareOfMatches = 0.8;

    /// <summary>Every pair or triple is tried, which is slow for more columns than this.</summary>
    private const int MostRelated = 40;

    /// <summary>A column with a larger share of fractions holds rates or averages, whatever it is called.</summary>
    private const double MostShareOfFractions = 0.3;

    private static readonly Vocabulary Bound = new(
        "low lower lo lcl lb min inf up upper hi high ucl ub max sup ci bas haut unter* ober*"
    );

    private readonly Sheet sheet;
    private readonly int[] rows;
    private readonly Dictionary<int, double[]> values = [];

    public ColumnProfiles(Sheet sheet)
    {
        this.sheet = sheet;
        int stride = 1 + (sheet.Rows.Length / RowsCompared);
        rows = [.. sheet.Rows.Where((_, index) => index % stride == 0)];
    }

    /// <summary>One number throughout, and not the zero of a place without cases.</summary>
    public bool IsConstant(int column) =>
        Known(column) is { Length: >= FewestRows } known && known[0] != 0 && known.All(value => value == known[0]);

    /// <summary>One number for each of several series, as a place's code or population has.</summary>
    public bool IsFixedInEach(int column, int[][] series) =>
        series.Any(own => own.Length >= FewestRows)
        && Known(column).Any(value => value != 0)
        && series.All(own => own.All(row => sheet.Grid[row, column] == sheet.Grid[own[0], column]));

    public bool IsFractional(int column) =>
        Known(column).Count(value => !double.IsInteger(value)) > MostShareOfFractions * Known(column).Length;

    public bool IsWhole(int column) =>
        Known(column).All(double.IsInteger) && Known(column).Count(value => value > 0) >= FewestRows;

    public double Size(int column) => Known(column).Sum();

    /// <summary>
    /// The columns, all the others or two of them, that a column is the sum of; none if there are none.
    /// </summary>
    public int[] PartsOf(int total, int[] columns)
    {
        int[] rest = [.. columns.Except([total]).Where(column => Size(column) > 0)];
        IEnumerable<int[]> pairs =
            rest.Length > MostRelated
                ? []
                : rest.SelectMany((first, i) => rest.Skip(i + 1).Select(second => new[] { first, second }));
        return rest.Length > 1 ? pairs.Prepend(rest).FirstOrDefault(parts => AddUpTo(parts, total), []) : [];
    }

    /// <summary>Whether a column is headed as a bound of another, and keeps to one side of it.</summary>
    public bool IsNamedBound(int column, int[] columns) =>
        Bound.In(sheet.Headers[column])
        && columns.Any(other =>
            other != column && Stem(other) == Stem(column) && (IsBelow(column, other) || IsBelow(other, column))
        )
        && columns.Count(other => Bound.In(sheet.Headers[other]) && Stem(other) == Stem(column)) > 1;

    /// <summary>
    /// The columns that are worked out from one, as its rate or its bounds are: they rise and fall with it.
    /// </summary>
    public int[] DerivedFrom(int column, int[] columns) =>
        columns.Length > MostRelated
            ? []
            : Array.FindAll(columns, other => other != column && MoveTogether(column, other));

    /// <summary>Whether two other columns follow a column, one above and one below.</summary>
    public bool HasBounds(int column, int[] columns, bool mayBeMultiples)
    {
        int[] derived = Array.FindAll(DerivedFrom(column, columns), other =>
            IsFractional(other) == IsFractional(column) && (mayBeMultiples || !IsMultiple(other, column))
        );
        return derived.Any(other => IsBelow(other, column)) && derived.Any(other => IsBelow(column, other));
    }

    /// <summary>Whether a column lies halfway between two others, as an estimate does in its interval.</summary>
    public bool IsMidway(int column, int[] columns)
    {
        const double Rounding = 2;
        int[] others = columns.Length > MostRelated ? [] : [.. columns.Except([column])];
        return others
            .Where(low => IsBelow(low, column))
            .Any(low =>
                others
                    .Where(high => IsBelow(column, high))
                    .Any(high =>
                        !ValuesOf(column)
                            .Where(
                                (value, row) =>
                                    Math.Abs(ValuesOf(low)[row] + ValuesOf(high)[row] - (2 * value)) > Rounding
                            )
                            .Any()
                    )
            );
    }

    public bool IsBelow(int low, int high) =>
        Pairs(low, high) is { Length: >= FewestRows } pairs && pairs.All(pair => pair.First <= pair.Second);

    private double[] ValuesOf(int column)
    {
        if (!values.TryGetValue(column, out double[]? own))
        {
            Cell[] cells = Array.ConvertAll(rows, row => sheet.Grid[row, column]);
            bool hasFractions = cells.Any(cell =>
                !cell.Number.IsAmbiguous && cell.IsNumber && !double.IsInteger(RunningTotals.AsCount(cell))
            );
            own = Array.ConvertAll(cells, cell =>
                hasFractions
                    ? double.MinMagnitudeNumber(cell.Number.DotDecimal, cell.Number.CommaDecimal)
                    : RunningTotals.AsCount(cell)
            );
            // A negative number is a correction or a code, and follows no relation.
            own = Array.ConvertAll(own, value => value < 0 ? double.NaN : value);
            values[column] = own;
        }

        return own;
    }

    private double[] Known(int column) => Array.FindAll(ValuesOf(column), double.IsFinite);

    private (double First, double Second)[] Pairs(int one, int other) =>
        [.. ValuesOf(one).Zip(ValuesOf(other)).Where(pair => double.IsFinite(pair.First + pair.Second))];

    private string Stem(int column) =>
        string.Concat(Vocabulary.WordsOf(sheet.Headers[column]).Where(word => !Bound.Has(word)));

    private bool AddUpTo(int[] parts, int total)
    {
        int[] counted = [.. Enumerable.Range(0, rows.Length).Where(row => ValuesOf(total)[row] > 0)];
        int mayMiss = (int)((1 - ShareOfMatches) * counted.Length + 1e-9);
        IEnumerable<int> misses = counted.Where(row =>
            Math.Abs(parts.Sum(part => double.MaxNumber(0, ValuesOf(part)[row])) - ValuesOf(total)[row]) > 1e-6
        );
        return counted.Length > 0 && !misses.Skip(mayMiss).Any();
    }

    /// <summary>The same order of rows by size, in a series too noisy for two places to share it.</summary>
    private bool MoveTogether(int column, int other)
    {
        const int FewestTurns = 4;
        (double First, double Second)[] pairs = Pairs(column, other);
        int turns = pairs
            .Zip(pairs.Skip(1), pairs.Skip(2))
            .Count(run => (run.Second.First - run.First.First) * (run.Third.First - run.Second.First) < 0);
        double[] bySize = [.. pairs.Order().Select(pair => pair.Second)];
        return turns >= FewestTurns
            && bySize.Distinct().Count() > 2 * FewestRows
            && bySize.Zip(bySize.Skip(1)).All(pair => pair.First <= pair.Second);
    }

    private bool IsMultiple(int column, int of)
    {
        double factor = Size(column) / Size(of);
        return Pairs(column, of).All(pair => Math.Abs(pair.First - (factor * pair.Second)) <= 1);
    }
}
