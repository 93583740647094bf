namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads the cells of count columns under one convention for separators.</summary>
internal sealed class CountCells
{
    /// <summary>Larger than any count of people, and small enough that sums stay exact.</summary>
    private const double Largest = 1e12;

    private readonly Sheet sheet;
    private readonly bool commaDecimal;

    public CountCells(Sheet sheet, int[] columns, ReadOptions options, List<string> notes)
    {
        this.sheet = sheet;
        var marks = new Marks();
        foreach (int row in sheet.Rows)
        {
            foreach (int column in columns)
            {
                marks.Add(sheet.Grid[row, column]);
            }
        }

        commaDecimal = (options.Decimal ?? marks.Decide()) == DecimalMark.Comma;
        if (marks.FirstUnclear is Cell example)
        {
            notes.Add($"'{example.Text}' is {Value(example).Exact()}");
        }
    }

    /// <summary>NaN for a missing count.</summary>
    public double Read(int row, int column)
    {
        Cell cell = sheet.Grid[row, column];
        double value = Value(cell);
        if (Math.Abs(value) <= Largest)
        {
            return value;
        }

        if (cell.IsMissing)
        {
            return double.NaN;
        }

        string complaint = double.IsNaN(value)
            ? "is not a number. Correct it, or leave it empty if it is unknown."
            : "is too large to be a count. Correct it.";
        throw sheet.BadCell(row, column, complaint);
    }

    private double Value(Cell cell) => commaDecimal ? cell.Number.CommaDecimal : cell.Number.DotDecimal;

    /// <summary>What the cells show of how dots and commas are used.</summary>
    private sealed class Marks
    {
        private bool anyWithoutMark;
        private bool anyNeedsDot;
        private bool anyNeedsComma;
        private bool allUnclearEndInZeros = true;

        /// <summary>A number such as 1.234, which has a different value under each convention.</summary>
        public Cell? FirstUnclear { get; private set; }

        public void Add(Cell cell)
        {
            (double dot, double comma) = cell.Number;
            anyWithoutMark |= dot == comma;
            anyNeedsDot |= double.IsNaN(comma) && !double.IsNaN(dot);
            anyNeedsComma |= double.IsNaN(dot) && !double.IsNaN(comma);
            if (cell.Number.IsAmbiguous)
            {
                FirstUnclear ??= cell;
                allUnclearEndInZeros &= cell.Text.EndsWith("000", StringComparison.Ordinal);
            }
        }

        public DecimalMark Decide()
        {
            if (anyNeedsDot)
            {
                return DecimalMark.Dot;
            }

            if (anyNeedsComma)
            {
                return DecimalMark.Comma;
            }

            if (FirstUnclear is not Cell unclear)
            {
                return DecimalMark.Dot;
            }

            // Counts are whole, so 1.234 beside 987 is a thousand and more. Where every cell has three decimals, they
            // may be just that.
            bool hasDot = unclear.Text.Contains('.', StringComparison.Ordinal);
            if (!anyWithoutMark && (hasDot || allUnclearEndInZeros))
            {
                throw new InputException(
                    $"in numbers such as '{unclear.Text}', the mark could separate thousands or decimals. "
                        + "Give --decimal dot or --decimal comma."
                );
            }

            return hasDot ? DecimalMark.Comma : DecimalMark.Dot;
        }
    }
}
