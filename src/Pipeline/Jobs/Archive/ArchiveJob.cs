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
        if (release.Feeds.Any(feed => feed.Vintages.Length > Vintages.Latest(feed.Vintages).Length))
        {
            log.Warn($"{release.Source}: it has vintages of its own, of which only each date's newest is archived.");
        }

        DateOnly asOf = options.AsOf ?? DateOnly.FromDateTime(DateTime.Now);
        var form = ArchiveForm.Of(release);
        Directory.CreateDirectory(folder);
        using FileStream turn = FileLock.WaitFor(path + ".lock");
        WholeFile.RemoveDrafts(path);
        var file = ArchiveFile.Open(path, form, release.Source);
        var archive = new Archive(file.Rows);
        int changes = archive.Add(release, asOf, form.Kind);
        if (changes == 0)
        {
            return 0;
        }

        if (file.Rows.Where(row => row.Report.AsOf == asOf).Except(archive.Rows).ToArray() is { Length: > 0 } replaced)
        {
            string kept = Path.ChangeExtension(
                path,
                $"replaced-{Path.GetFileNameWithoutExtension(Path.GetRandomFileName())}.csv"
            );
            (file with { Rows = replaced }).Save(kept);
            log.Warn(
                $"{path}: it already had other values for the release of {asOf.Iso()}. The new ones stand, "
                    + $"and the others are in {kept}."
            );
        }

        (file with { Rows = [.. archive.Rows] }).Save(path);
        return changes;
    }
}
