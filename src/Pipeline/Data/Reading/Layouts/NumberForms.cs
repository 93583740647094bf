namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Guesses how a table writes its numbers: the decimal mark, and codes for those that are withheld.</summary>
internal static partial class NumberForms
{
    /// <summary>A correction of -9 or -99 is possible, but not so many times with no other.</summary>
    private const int FewestShortCodes = 3;

    public static bool LooksLikeCode(double value) => value < 0 && LongCode().IsMatch(value.Exact());

    /// <summary>The mark is null where no number shows one.</summary>
    public static (DecimalMark? Mark, string[] Missing) Guess(
        Sheet sheet,
        int[] columns,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        var marks = new Marks();
        Dictionary<string, int> negatives = [];
        foreach (int row in sheet.Rows)
        {
            foreach (int column in columns)
            {
                Cell cell = sheet.Grid[row, column];
                marks.Add(cell);
                if (cell.Number.DotDecimal < 0)
                {
                    negatives[cell.Text] = negatives.GetValueOrDefault(cell.Text) + 1;
                }
            }
        }

        DecimalMark? mark = options.Decimal ?? marks.Decide();
        if (marks.FirstUnclear is Cell example)
        {
            notes.Add($"'{example.Text}' is {example.Number.In(mark).Exact()}");
        }

        string[] codes = [.. negatives.Keys.Where(IsCode).Except(options.Missing)];
        if (codes.Length > 0)
        {
            notes.Warn(
                $"{LocationNames.Some(codes)} is taken for a suppressed or unknown number, and not for a negative count"
            );
        }

        return (mark, [.. options.Missing, .. codes]);

        bool IsCode(string text) =>
            (LongCode().IsMatch(text) && (negatives.Count <= FewestShortCodes || negatives[text] >= FewestShortCodes))
            || (ShortCode().IsMatch(text) && negatives.Count == 1 && negatives[text] >= FewestShortCodes);
    }

    [GeneratedRegex(@"^-9(?:,?9){2,}(?:\.0+)?$")]
    private static partial Regex LongCode();

    [GeneratedRegex(@"^-99?(?:\.0+)?$")]
    private static partial Regex ShortCode();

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

        public DecimalMark? Decide()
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
                return null;
            }

            // Counts are whole, so 1.234 beside 987 is a thousand and more. Where every cell has three decimals, they
            // may be just that.
            bool hasDot = unclear.Text.Contains('.', StringComparison.Ordinal);
            if (!anyWithoutMark && (hasDot || allUnclearEndInZeros))
            {
                throw Remedy.Offer(
                    $"in numbers such as '{unclear.Text}', the mark could separate thousands or decimals. "
                        + "Give --decimal dot or --decimal comma.",
                    "--decimal",
                    hasDot ? "dot" : "comma"
                );
            }

            return hasDot ? DecimalMark.Comma : DecimalMark.Dot;
        }
    }
}
