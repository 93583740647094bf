namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Finds the dates on which a sum lacks a part that usually reports, so that the gap is not taken for a fall.
/// </summary>
/// <param name="absentPartsAreZero">The table lists a part only when it has cases.</param>
internal sealed class PartGaps(bool absentPartsAreZero)
{
    /// <summary>A part is judged by so many dates before the gap, and is given up after so many in it.</summary>
    private const int Dates = 8;

    /// <summary>It usually reports if it did on this share of them, and so many times.</summary>
    private const double UsualShare = 0.75;
    private const int FewestReports = 3;

    /// <summary>A part that is smaller than this share of the sum is within the noise of a count.</summary>
    private const double LeastShareOfSum = 0.05;

    /// <summary>Where absence means zero, a part that always had this many cases has hardly fallen to none.</summary>
    public const double TooManyForZero = 20;

    private readonly List<(string Location, string Part, DateOnly Date, bool IsUnknown)> found = [];

    /// <summary>
    /// The sums, with NaN for those that lack too much. Running totals carry a part's last value, and stand.
    /// </summary>
    public Report[] Mark(string location, Report[] sums, string[] names, Report[][] parts, bool areTotals)
    {
        DateOnly[] dates = Rhythms.DatesOf(sums);
        Dictionary<DateOnly, int> indexOf = dates.Index().ToDictionary(date => date.Item, date => date.Index);
        var lacking = new double[sums.Length];
        var largest = new (double Size, string Name)[sums.Length];
        foreach ((string name, Report[] part) in names.Zip(parts))
        {
            var values = new double[dates.Length];
            var firstKnown = new DateOnly[dates.Length];
            Array.Fill(values, double.NaN);
            Array.Fill(firstKnown, DateOnly.MaxValue);
            foreach (Report report in Enumerable.Reverse(part))
            {
                (values[indexOf[report.Date]], firstKnown[indexOf[report.Date]]) = (report.Value, report.AsOf);
            }

            for (int index = 0; index < sums.Length; index++)
            {
                int date = indexOf[sums[index].Date];
                bool mayMatter = !areTotals || date == dates.Length - 1;
                if (mayMatter && firstKnown[date] > sums[index].AsOf && Expected(values, date) is > 0 and double size)
                {
                    lacking[index] += size;
                    largest[index] = size > largest[index].Size ? (size, name) : largest[index];
                }
            }
        }

        return [.. sums.Select(Judged)];

        Report Judged(Report sum, int index)
        {
            if (lacking[index] == 0)
            {
                return sum;
            }

            bool isUnknown =
                !areTotals && !absentPartsAreZero && lacking[index] >= LeastShareOfSum * (sum.Value + lacking[index]);
            found.Add((location, largest[index].Name, sum.Date, isUnknown));
            return isUnknown ? sum with { Value = double.NaN } : sum;
        }
    }

    /// <summary>One warning for the gaps in some locations; null if they have none.</summary>
    public string? Warning(IEnumerable<string> locations)
    {
        HashSet<string> wanted = [.. locations];
        var own = found.FindAll(gap => wanted.Contains(gap.Location));
        if (own.Count == 0)
        {
            return null;
        }

        var last = own.MaxBy(gap => (gap.IsUnknown, gap.Date));
        int unknown = own.Count(gap => gap.IsUnknown);
        string treatment =
            unknown == 0
                ? "Such sums are incomplete, and were read as they stand"
                : $"{unknown} of them lacked over {LeastShareOfSum.Percent()}, and are taken as unknown";
        return $"a part that usually reports is missing from {own.Count.Of("sum")}, "
            + $"such as '{last.Part}' in {last.Location} on {last.Date.Iso()}. {treatment}";
    }

    /// <summary>The part's mean count before its gap, if it usually reported then; otherwise 0.</summary>
    private double Expected(double[] values, int date)
    {
        int end = date;
        while (end > 0 && double.IsNaN(values[end - 1]) && date - end < Dates)
        {
            end--;
        }

        ReadOnlySpan<double> before = values.AsSpan(Math.Max(0, end - Dates)..end);
        (double sum, int known) = Repairs.Total(before);
        bool usuallyReports =
            date - end < Dates
            && known >= FewestReports
            && known >= (absentPartsAreZero ? 1 : UsualShare) * before.Length;
        return usuallyReports && (!absentPartsAreZero || sum >= TooManyForZero * known) ? sum / known : 0;
    }
}
