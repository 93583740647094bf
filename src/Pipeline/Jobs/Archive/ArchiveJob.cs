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

        string folder = OutputFolder.Check(Path.GetDirectoryName(Path.GetFullPath(path))!);
        CaseTable release = input.Read(options.Reading, log);
        (DateOnly Day, CaseTable Table)[] releases = [.. ReleasesOf(release, options.AsOf, log)];
        var form = ArchiveForm.Of(release);
        Directory.CreateDirectory(folder);
        using FileStream turn = FileLock.WaitFor(path + ".lock");
        WholeFile.RemoveDrafts(path);
        var file = ArchiveFile.Open(path, form, release.Source);
        var archive = new Archive(file.Rows) { Warn = log.Warn };
        int changes = releases.Sum(one => archive.Add(one.Table, one.Day, form.Kind));
        if (changes == 0)
        {
            return 0;
        }

        if (
            file.Rows.Where(row => releases.Any(one => one.Day == row.Report.AsOf)).Except(archive.Rows).ToArray() is
            { Length: > 0 } replaced
        )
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

        (file with { Rows = [.. archive.Rows] }).Save(path);
        return changes;
    }

    /// <summary>A table that has vintages of its own, as a folder has, keeps their dates unless one is given.</summary>
    private static IEnumerable<(DateOnly, CaseTable)> ReleasesOf(CaseTable table, DateOnly? asOf, RunLog log)
    {
        DateOnly[] days =
        [
            .. table.Feeds.SelectMany(feed => feed.Vintages).Select(report => report.AsOf).Distinct().Order(),
        ];
        if (asOf is null && days.Length > 1)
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
