namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Makes one series of a location's several, by its rule: the total, or else the sum of the parts.</summary>
internal sealed class PartSums(
    Strands strands,
    bool absentPartsAreZero,
    RepeatedRows? repeated,
    ReadOptions options,
    ReadingNotes notes
)
{
    private readonly SortedSet<string> unasked = new(StringComparer.Ordinal);

    /// <summary>The population of each location combined so far, where the table gives one.</summary>
    public Dictionary<string, double> Populations { get; } = [];

    /// <summary>The sums that lacked a part.</summary>
    public PartGaps Gaps { get; } = new(absentPartsAreZero);

    public static bool Varies(Strand[] own, int label) =>
        Array.Exists(own, strand => strand.Labels[label] != own[0].Labels[label]);

    /// <summary>What to say of each column that was summed over on a guess.</summary>
    /// <param name="naming">The columns that name the locations. `--by` would sum them too, unless it names them.</param>
    public string[] UnaskedSums(string[] naming) =>
        [
            .. unasked.Select(column =>
                $"rows that differ in '{column}' were added up. Give --by {string.Join(" --by ", naming.Append(column))} "
                + $"to keep them apart, or --sum-over {column}"
            ),
        ];

    public Report[] Combine(string location, Strand[] own, PartRule rule, bool areTotals)
    {
        foreach ((string header, string total) in rule.Totals)
        {
            int label = strands.LabelCalled(header);
            own = Array.FindAll(own, strand => strand.Labels[label] == total);
            if (own.Length == 0)
            {
                throw ReadingFit.Changed(options, $"{location} has no rows where '{header}' is '{total}'");
            }
        }

        double people = PopulationColumn.OfParts(own);
        if (double.IsFinite(people))
        {
            Populations[location] = people;
        }

        int[] summed = [.. rule.Summed.Select(header => strands.LabelCalled(header))];
        Strand[][] parts = [.. own.GroupBy(strand => strand.Key(summed)).Select(part => part.ToArray())];
        if (options.Saved is not null)
        {
            RequireSameParts(location, parts);
        }

        Report[][] series = Array.ConvertAll(parts, part => Repeats.Settle(location, Merge(part), repeated, notes));
        if (series.Length == 1)
        {
            return WithWithdrawals(series[0], parts);
        }

        notes.Add($"summed over {strands.Names(summed)}");
        if (options.Saved is null)
        {
            unasked.UnionWith(rule.Summed.Except(options.SumOver, StringComparer.OrdinalIgnoreCase));
        }

        string[] names = Array.ConvertAll(parts, part => part[0].Key(summed).Replace('\n', '/'));
        return WithWithdrawals(Gaps.Mark(location, Vintages.Sum(series, areTotals), names, series, areTotals), parts);
    }

    /// <summary>
    /// A date is unknown from the release in which a part's value turns blank, until it has one again.
    /// </summary>
    private Report[] WithWithdrawals(Report[] reports, Strand[][] parts)
    {
        foreach (Strand strand in parts.SelectMany(part => part).Where(strand => strand.Blanks.Length > 0))
        {
            ILookup<DateOnly, DateOnly> published = strand.Reports.ToLookup(
                report => report.Date,
                report => report.AsOf
            );
            Report[] withdrawn = Array.FindAll(strand.Blanks, blank => Vintages.Withdraws(blank, published));
            if (withdrawn.Length == 0)
            {
                continue;
            }

            ILookup<DateOnly, DateOnly> blanks = withdrawn.ToLookup(blank => blank.Date, blank => blank.AsOf);
            reports =
            [
                .. reports
                    .UnionBy(withdrawn, report => report.Order)
                    .OrderBy(report => report.Order)
                    .Select(report => IsWithdrawn(report) ? report with { Value = double.NaN } : report),
            ];
            notes.Add("a value that a later release leaves blank is withdrawn");

            bool IsWithdrawn(Report report) =>
                blanks[report.Date]
                    .Any(blank =>
                        blank <= report.AsOf && !published[report.Date].Any(day => day > blank && day <= report.AsOf)
                    );
        }

        return reports;
    }

    /// <summary>A later file may have a new kind of row, which the rule would mix up with the others.</summary>
    private void RequireSameParts(string location, Strand[][] parts)
    {
        foreach (int label in strands.Labels)
        {
            string[] values = [.. parts.SelectMany(part => part).Select(strand => strand.Labels[label]).Distinct()];
            if (parts.Any(part => Varies(part, label)))
            {
                throw ReadingFit.Changed(
                    options,
                    $"{location} now has rows for {LocationNames.Some(values)} of '{strands.LabelHeaders[label]}'"
                );
            }
        }
    }

    private static Report[] Merge(Strand[] part) =>
        part.Length == 1 ? part[0].Reports : Strands.Sorted([.. part.SelectMany(strand => strand.Reports)]);
}
