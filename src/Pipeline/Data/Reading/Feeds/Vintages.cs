namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// Arithmetic on reports that have several versions of a date. All are sorted by date and as-of date.
/// </summary>
internal static class Vintages
{
    /// <summary>Revisions seldom take away this share of a count, while late additions dwindle by more.</summary>
    private const double ShareLostByAdditions = 0.5;

    /// <summary>Of several vintages of a date, the last stands.</summary>
    public static Report[] Latest(Report[] reports)
    {
        if (reports.Length == 0 || !reports[0].HasVintage)
        {
            return reports;
        }

        var latest = new List<Report>();
        for (int i = 0; i < reports.Length; i++)
        {
            if (i + 1 == reports.Length || reports[i + 1].Date != reports[i].Date)
            {
                latest.Add(reports[i]);
            }
        }

        return [.. latest];
    }

    /// <summary>The reports that are a date's first, or differ from the one before.</summary>
    public static Report[] Changes(Report[] reports) =>
        [
            .. reports.Where(
                (report, i) =>
                    i == 0 || reports[i - 1].Date != report.Date || !reports[i - 1].Value.Equals(report.Value)
            ),
        ];

    /// <summary>Whether a blank takes back a value, given the days on which each date had one published.</summary>
    public static bool Withdraws(Report blank, ILookup<DateOnly, DateOnly> published) =>
        published[blank.Date].Any(day => day < blank.AsOf) && !published[blank.Date].Contains(blank.AsOf);

    /// <summary>Adds up reports that each hold only the cases added since the one before.</summary>
    public static Strands AsTotalsSoFar(Strands strands) =>
        strands with
        {
            All =
            [
                .. strands.All.Select(part => new Strand(part.Labels, Added(part.Reports))
                {
                    Population = part.Population,
                }),
            ],
        };

    /// <summary>
    /// Each date's sum on every day that a part was revised, from what each part had published by then. A part without
    /// a row for a date has no new cases, so its running total stands.
    /// </summary>
    public static Report[] Sum(Report[][] parts, bool cumulative)
    {
        Report[] sums =
        [
            .. parts
                .SelectMany(part => part)
                .DistinctBy(report => report.Order)
                .OrderBy(report => report.Order)
                .Select(report => report with { Value = 0 }),
        ];
        foreach (Report[] part in parts)
        {
            int last = -1;
            foreach (ref Report sum in sums.AsSpan())
            {
                while (last + 1 < part.Length && part[last + 1].Order <= sum.Order)
                {
                    last++;
                }

                sum = sum with { Value = sum.Value + Known(part, last, sum) };
            }
        }

        return sums;

        double Known(Report[] part, int last, Report stamp)
        {
            for (int i = last; i >= 0 && (cumulative || part[i].Date == stamp.Date); i--)
            {
                if (part[i].AsOf <= stamp.AsOf)
                {
                    return part[i].Value;
                }
            }

            return 0;
        }
    }

    public static bool AreAdditions(Strands strands)
    {
        double peaks = 0;
        double lasts = 0;
        foreach (Strand strand in strands.All)
        {
            foreach (Report[] versions in strand.Reports.GroupBy(report => report.Date).Select(same => same.ToArray()))
            {
                if (versions.Length > 1)
                {
                    peaks += versions.Max(report => report.Value);
                    lasts += versions[^1].Value;
                }
            }
        }

        return lasts < (1 - ShareLostByAdditions) * peaks;
    }

    private static Report[] Added(Report[] reports)
    {
        Report[] totals = [.. reports];
        for (int i = 1; i < totals.Length; i++)
        {
            if (totals[i].Date == totals[i - 1].Date)
            {
                totals[i] = totals[i] with { Value = totals[i].Value + totals[i - 1].Value };
            }
        }

        return totals;
    }
}
