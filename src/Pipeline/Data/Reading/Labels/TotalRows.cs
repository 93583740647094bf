namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Finds the value of a label whose rows are the total of the other values' rows.</summary>
internal static class TotalRows
{
    /// <summary>A total may be a little smaller than its parts, since the two are revised at different times.</summary>
    private const double AboutAsLarge = 0.9;

    /// <summary>Parts may fall short of their total by the cases of unknown age, sex or place.</summary>
    private const double LeastPartsPerTotal = 0.95;

    /// <summary>Parts may pass their total only by rounding.</summary>
    private const double MostPartsPerTotal = 1.01;

    /// <summary>Share of days on which the parts must add up. Corrections spoil the others.</summary>
    private const double ShareOfAgreeingDays = 0.8;

    /// <summary>One part that equals another is as likely a twin, such as the other sex, as a total.</summary>
    private const int FewestParts = 2;

    /// <summary>Every triple of values is tried, which is slow for more than this.</summary>
    private const int MostValuesPaired = 20;

    /// <summary>Fewer dates can add up by chance.</summary>
    private const int FewestDatesOfASum = 5;

    /// <summary>
    /// The value that says "total", or whose counts equal the sum of the others, or that is empty and large enough to
    /// be their total. Null if there is none. Where values do not add up, as rates do not, only the word counts.
    /// </summary>
    public static string? Find(Strand[] strands, int label, bool addUp)
    {
        Rows[] values =
        [
            .. strands
                .GroupBy(strand => strand.Labels[label])
                .Select(same => new Rows(same.Key, [.. same]))
                .OrderByDescending(value => value.Size),
        ];
        Rows largest = values[0];
        Rows? named = Array.Find(values, value =>
            SaysTotal(value.Label) && (!addUp || value.IsAboutAsLargeAs(largest.Size))
        );
        if (named is not null || !addUp)
        {
            return named?.Label;
        }

        IEnumerable<Strand> others = strands.Where(strand => strand.Labels[label] != largest.Label);
        double othersSize = strands.Sum(strand => strand.Size) - largest.Size;
        bool isSum = values.Length - 1 >= FewestParts && largest.EqualsSumOf(others, othersSize);
        if (isSum || (largest.IsUnlabelled && largest.IsAboutAsLargeAs(othersSize)))
        {
            return largest.Label;
        }

        return null;
    }

    /// <summary>The age band 0+ holds everyone.</summary>
    public static bool SaysTotal(string value) =>
        value is "0+" or "00+"
        || (
            Vocabulary.WordsOf(value) is [string first, ..] words
            && (Vocabulary.Total.Has(first) || (words.Length == 2 && Vocabulary.Total.Has(words[1])))
        );

    /// <summary>A value whose rows are the sum of two other values' rows; null if there is none.</summary>
    public static string? Subtotal(Strand[] strands, int label)
    {
        Rows[] values =
        [
            .. strands
                .GroupBy(strand => strand.Labels[label])
                .Select(same => new Rows(same.Key, [.. same]))
                .Where(value => value.Size > 0),
        ];
        IEnumerable<string> found =
            from total in values.Length <= MostValuesPaired ? values : []
            from one in values
            from other in values
            where string.CompareOrdinal(one.Label, other.Label) < 0 && one != total && other != total
            where total.Size == one.Size + other.Size && total.Strands[0].Reports.Length >= FewestDatesOfASum
            where total.EqualsSumOf([.. one.Strands, .. other.Strands], total.Size)
            select total.Label;
        return found.FirstOrDefault();
    }

    private static Dictionary<DateOnly, double> SumByDate(IEnumerable<Strand> strands) =>
        strands
            .SelectMany(strand => strand.Latest)
            .AggregateBy(report => report.Date, 0.0, (sum, report) => sum + report.Value)
            .ToDictionary();

    /// <summary>The series that share one value of the label.</summary>
    private sealed record Rows(string Label, Strand[] Strands)
    {
        public double Size { get; } = Strands.Sum(strand => strand.Size);

        public bool IsUnlabelled => Label == "";

        public bool IsAboutAsLargeAs(double size) => Size >= AboutAsLarge * size;

        /// <summary>The parts add up to these rows on most days with cases, and do not pass them overall.</summary>
        public bool EqualsSumOf(IEnumerable<Strand> parts, double partsSize)
        {
            Dictionary<DateOnly, double> sums = SumByDate(parts);
            double[] partsPerTotal =
            [
                .. SumByDate(Strands)
                    .Where(day => day.Value > 0)
                    .Select(day => sums.GetValueOrDefault(day.Key) / day.Value),
            ];
            int agreeing = partsPerTotal.Count(ratio => ratio is >= LeastPartsPerTotal and <= MostPartsPerTotal);
            return partsPerTotal.Length > 0
                && agreeing >= ShareOfAgreeingDays * partsPerTotal.Length
                && partsSize <= MostPartsPerTotal * Size;
        }
    }
}
