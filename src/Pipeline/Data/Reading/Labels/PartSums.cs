namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Makes one series of a location's several: the total where there is one, and otherwise the sum of the parts.
/// </summary>
internal sealed class PartSums(
    Strands strands,
    bool cumulative,
    Measure measure,
    ReadOptions options,
    List<string> notes
)
{
    /// <summary>Two series with no more reports than this can be equal by chance.</summary>
    private const int MostReportsEqualByChance = 5;

    /// <summary>The population of each location combined so far, where the table gives one.</summary>
    public Dictionary<string, double> Populations { get; } = [];

    public Report[] Combine(string location, Strand[] own)
    {
        own = KeepTotals(own);
        double people = PopulationColumn.OfParts(own);
        if (double.IsFinite(people))
        {
            Populations[location] = people;
        }

        int[] varying = VaryingLabels(own);
        int[] summable = Array.FindAll(varying, label => IsSummable(own, label));
        Strand[][] parts = [.. own.GroupBy(strand => strand.Key(summable)).Select(part => part.ToArray())];
        foreach (int label in varying)
        {
            if (parts.Any(part => Varies(part, label)))
            {
                throw UnknownMeaning(location, own, label);
            }
        }

        Report[][] series = Array.ConvertAll(parts, part => SettleRepeats(location, Merge(part)));
        if (series.Length == 1)
        {
            return series[0];
        }

        notes.Add($"summed over {strands.Names(summable)}");
        return Vintages.Sum(series, cumulative);
    }

    private static bool Varies(Strand[] own, int label) =>
        Array.Exists(own, strand => strand.Labels[label] != own[0].Labels[label]);

    private int[] VaryingLabels(Strand[] own) => [.. strands.Labels.Where(label => Varies(own, label))];

    /// <summary>Where one value of a label is the total of the others, it is used alone.</summary>
    private Strand[] KeepTotals(Strand[] own)
    {
        foreach (int label in strands.Labels)
        {
            if (Varies(own, label) && !strands.HoldsMeasures(label) && TotalRows.Find(own, label) is string total)
            {
                string shown = total == "" ? "empty" : $"'{total}'";
                notes.Add(
                    $"rows where '{strands.LabelHeaders[label]}' is {shown} are totals, and their parts were left out"
                );
                own = Array.FindAll(own, strand => strand.Labels[label] == total);
            }
        }

        return own;
    }

    /// <summary>Rows that differ by age, sex or a smaller place are summed, unless that counts cases twice.</summary>
    private bool IsSummable(Strand[] own, int label)
    {
        if (options.SumOver.Contains(strands.LabelHeaders[label], StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        // Rates and shares of parts do not add up to those of the whole.
        if (measure != Measure.Count || AgeBands.Overlap(own.Select(strand => strand.Labels[label]).Distinct()))
        {
            return false;
        }

        return strands.HoldsParts(label) || (strands.HoldsPlaces(label) && !AreCopies(own));
    }

    /// <summary>One place listed twice, under two names or codes.</summary>
    private static bool AreCopies(Strand[] own) =>
        own is [Strand first, Strand second]
        && first.Size > 0
        && first.Reports.Length > MostReportsEqualByChance
        && first.Reports.SequenceEqual(second.Reports);

    private InputException UnknownMeaning(string location, Strand[] own, int label)
    {
        string header = strands.LabelHeaders[label];
        string[] values = [.. own.Select(strand => strand.Labels[label]).Distinct()];
        string likeliest = values.FirstOrDefault(Subjects.MeansCases, values[0]);
        if (measure != Measure.Count)
        {
            return new InputException(
                $"{location} has rows for {LocationNames.Some(values)} of '{header}', "
                    + $"and rates or shares do not add up. Keep one with --where '{header}={likeliest}'."
            );
        }

        return new InputException(
            $"{location} has rows for {LocationNames.Some(values)} of '{header}', which may not be parts of one total. "
                + $"Keep one with --where '{header}={likeliest}', or add them with --sum-over '{header}'."
        );
    }

    private static Report[] Merge(Strand[] part) =>
        part.Length == 1 ? part[0].Reports : Strands.Sorted([.. part.SelectMany(strand => strand.Reports)]);

    /// <summary>Rows with the same labels and date could be copies, revisions or parts; only the user knows.</summary>
    private Report[] SettleRepeats(string location, Report[] reports)
    {
        if (FirstRepeat(reports) is not (Report first, Report second))
        {
            return reports;
        }

        if (options.Repeated is not RepeatedRows rule)
        {
            throw new InputException(
                $"{location} has repeated rows for {second.Date.Iso()}, "
                    + $"with {first.Value.Exact()} and {second.Value.Exact()}. "
                    + "Give --repeated sum if they are parts, --repeated first or --repeated last if they are copies "
                    + "or revisions, or --location-column if they are different places."
            );
        }

        notes.Add($"repeated rows settled by --repeated {rule.ToString().ToLowerInvariant()}");
        return [.. reports.GroupBy(report => (report.Date, report.AsOf)).Select(same => Settle(same, rule))];
    }

    private static (Report First, Report Second)? FirstRepeat(Report[] sorted)
    {
        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i].Date == sorted[i - 1].Date && sorted[i].AsOf == sorted[i - 1].AsOf)
            {
                return (sorted[i - 1], sorted[i]);
            }
        }

        return null;
    }

    private static Report Settle(IEnumerable<Report> same, RepeatedRows rule) =>
        rule switch
        {
            RepeatedRows.First => same.First(),
            RepeatedRows.Last => same.Last(),
            _ => same.First() with { Value = same.Sum(report => report.Value) },
        };
}
