namespace FudanCcdc.Pipeline.Jobs;

/// <summary>The <c>archive</c> job: adds one release to a table of vintages.</summary>
internal static class ArchiveJob
{
    /// <returns>How many values the release adds, revises or withdraws.</returns>
    public static int Run(CaseInput input, string path, ArchiveOptions options, RunLog log)
    {
        if (Directory.Exists(path) || !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{path}: an archive is a file whose name ends in .csv. Give such a path.");
        }

        path = WholeFile.Resolved(path);
        string folder = OutputFolder.Check(Path.GetDirectoryName(Path.GetFullPath(path))!);
        CaseTable release = input.Read(options.Reading, log);
        (DateOnly Day, CaseTable Table)[] releases =
        [
            .. ReleasesOf(release, options.AsOf, log)
                .Select(one => (one.Day, Finished(one.Table, options.Reading.DropLast))),
        ];
        var form = ArchiveForm.Of(release);
        Directory.CreateDirectory(folder);
        using FileStream turn = FileLock.WaitFor(path + ".lock");
        WholeFile.RemoveDrafts(path);
        var file = ArchiveFile.Open(path, form, release.Source);
        if (file.Rows.Length == 0 && ArchiveEnd.IsNoted(path))
        {
            log.Warn($"{path}: an archive was here, and is gone. A new one is started.");
        }

        var archive = new Archive(file.Rows) { Warn = log.Warn, Populations = new(file.Populations) };
        int changes = releases.Sum(one => archive.Add(one.Table, one.Day, form.Kind));
        // A job may rely on the columns that an archive has.
        if (file is { Rows.Length: > 0, Populations.Count: 0 } && archive.Populations.Count > 0)
        {
            log.Warn(
                $"{path}: it has no populations, so those of {release.Source} are not kept. Give forecast "
                    + "--population, or start a new archive."
            );
            archive.Populations.Clear();
        }

        if (
            changes == 0
            && archive.Rows.SequenceEqual(file.Rows)
            && !archive.Populations.Except(file.Populations).Any()
        )
        {
            if (file.Rows.Length > 0 && !ArchiveEnd.IsNoted(path))
            {
                ArchiveEnd.Note(path);
            }

            return 0;
        }

        // The rows of a place that was renamed are all still there.
        HashSet<string> locations = [.. archive.Rows.Select(row => row.Location)];
        IEnumerable<(string, Report)> ofSameDays = file.Rows.Where(row =>
            locations.Contains(row.Location) && releases.Any(one => one.Day == row.Report.AsOf)
        );
        (string Location, Report Report)[] replaced = [.. ofSameDays.Except(archive.Rows)];
        if (replaced.Length > 0)
        {
            string kept = Path.ChangeExtension(
                path,
                $"replaced-{Path.GetFileNameWithoutExtension(Path.GetRandomFileName())}.csv"
            );
            (file with { Rows = replaced }).Save(kept);
            log.Warn(
                $"{path}: it already had other values for the release of {replaced[0].Report.AsOf.Iso()}. "
                    + "The new ones stand, "
                    + $"and the others are in {kept}."
            );
        }

        (file with { Rows = [.. archive.Rows], Populations = archive.Populations }).Save(path);
        ArchiveEnd.Note(path);
        return changes;
    }

    /// <summary>Without each location's last days, which are still incomplete.</summary>
    private static CaseTable Finished(CaseTable table, int days)
    {
        CaseFeed[] feeds =
        [
            .. table.Feeds.Select(feed => new CaseFeed(feed.Latest.Until(feed.Latest.End.AddDays(-days)))),
        ];
        return feeds.Any(feed => feed.Latest.Length > 0)
            ? table with
            {
                Feeds = feeds,
            }
            : throw new InputException($"{table.Source}: --drop-last {days} leaves no count. Give fewer days.");
    }

    /// <summary>A table that has vintages of its own, as a folder has, keeps their dates unless one is given.</summary>
    private static IEnumerable<(DateOnly Day, CaseTable Table)> ReleasesOf(CaseTable table, DateOnly? asOf, RunLog log)
    {
        DateOnly[] days =
        [
            .. table.Feeds.SelectMany(feed => feed.Vintages).Select(report => report.AsOf).Distinct().Order(),
        ];
        if (asOf is null && days.Length > 0)
        {
            return days.Select(day =>
                    (
                        Day: day,
                        Table: table with
                        {
                            Feeds = [.. table.Feeds.Select(feed => new CaseFeed(feed.AsOf(day)))],
                        }
                    )
                )
                .Where(one => one.Table.Feeds.Any(feed => feed.Latest.Length > 0));
        }

        var today = DateOnly.FromDateTime(DateTime.Now);
        if (asOf > today)
        {
            log.Warn(
                $"--as-of {asOf.Value.Iso()} has not come yet, and a forecast is by default from the last release."
            );
        }
        else if (asOf is null && DatedName.DateOf(Path.GetFileName(table.Source)) is DateOnly named && named != today)
        {
            log.Warn(
                $"{table.Source}: it is archived as today's release. If it is that of {named.Iso()}, give --as-of."
            );
        }

        return [(asOf ?? today, table)];
    }
}
