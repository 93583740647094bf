namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Copies of one table with a date in each name, read as that table's vintages.</summary>
internal static class Snapshots
{
    /// <summary>Each set of dated copies among some files as one table, and the files that are left.</summary>
    public static (TargetTable[] Joined, string[] Others) Among(string[] files, HubConfig hub)
    {
        List<TargetTable> joined = [];
        List<string> others = [];
        foreach (IGrouping<string, string> copies in files.GroupBy(file => DatedName.Stem(Path.GetFileName(file))))
        {
            string[] dated = [.. copies.Where(file => DateOf(file) is not null).OrderBy(DateOf)];
            TargetTable? table = dated.Length > 1 ? Join(dated, copies.Except(dated).FirstOrDefault(), hub) : null;
            others.AddRange(table is null ? copies : copies.Except(dated));
            joined.AddRange(table is null ? [] : [table]);
        }

        return ([.. joined], [.. others]);
    }

    private static DateOnly? DateOf(string file) => DatedName.DateOf(Path.GetFileName(file));

    /// <summary>Null if the copies have vintages of their own, or were given up while the table went on.</summary>
    private static TargetTable? Join(string[] dated, string? current, HubConfig hub)
    {
        List<(Sheet Sheet, DateOnly AsOf)> releases =
        [
            .. dated.Select(file => (SheetFile.Open(file), DateOf(file)!.Value)),
        ];
        if (TargetTable.Of(dated[^1], releases[^1].Sheet, hub) is not { HasVintages: false } newest)
        {
            return null;
        }

        if (current is not null && TargetTable.Of(current, SheetFile.Open(current), hub) is TargetTable latest)
        {
            int ahead = latest.LastDate.DaysAfter(newest.LastDate);
            if (ahead > Period.DaysInWeek)
            {
                return null;
            }

            // The table itself is the newest release, or a correction that only a live round is sure to know.
            DateOnly newestCopy = releases[^1].AsOf;
            DateOnly today = DateOnly.FromDateTime(DateTime.Now);
            DateOnly published = ahead == 0 && today > newestCopy ? today : newestCopy.AddDays(ahead);
            releases.RemoveAll(release => ahead == 0 && release.AsOf == published);
            releases.AddRange(ahead >= 0 ? [(latest.Sheet, published)] : []);
        }

        Sheet stacked = TargetFiles.Stack([
            .. releases.Select(release =>
                (release.Sheet, new Dictionary<string, string> { ["as_of"] = release.AsOf.Iso() })
            ),
        ]);
        string pattern = Path.Combine(
            Path.GetDirectoryName(dated[^1])!,
            DatedName.Replace(Path.GetFileName(dated[^1]), DatedName.AnyDate)
        );
        return TargetTable.Of(pattern, stacked, hub);
    }
}
