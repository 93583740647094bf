using System.Text;
using FudanCcdc.Learning.Storage;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads a folder of files with a date in each name as the releases of one table.</summary>
internal static partial class ReleaseFolder
{
    public static CaseTable Read(string folder, ReadOptions options)
    {
        (string[] files, string[] undated) = Find(folder);

        // Locations and dates are chosen once the releases are joined.
        ReadOptions each = options with { Locations = [], From = null, To = null, DropLast = 0 };
        CaseTable newest = ReadOne(files[^1], each, folder);
        if (
            options.Locations.Any(wanted =>
                LocationNames.Matches([.. newest.AllFeeds.Select(feed => feed.Location)], wanted).Length != 1
            )
        )
        {
            // A wider area is summed as each release is read.
            each = each with { Locations = options.Locations };
            newest = ReadOne(files[^1], each, folder);
        }

        var form = ArchiveForm.Of(newest);
        List<string> hashes = [];
        List<string> warnings = [.. newest.Warnings];
        var archive = new Archive([]) { Warn = warning => warnings.Add(warning.TrimEnd('.')) };
        foreach (string file in files)
        {
            CaseTable release = file == files[^1] ? newest : ReadLike(newest, file, each, folder);
            archive.Add(release, DateOf(file, folder)!.Value, form.Kind);
            hashes.Add(file[folder.Length..] + release.Sha256);
            warnings.AddRange(
                release.Warnings.Count > 0 && newest.Warnings.Count == 0
                    ? [$"{Path.GetFileName(file)}: {release.Warnings[0]}"]
                    : []
            );
        }

        warnings.AddRange(
            undated.Length == 0 ? [] : [$"{LocationNames.Some(undated)} left out, for want of a date in the name"]
        );
        var chosen = new ReadOptions
        {
            Locations = options.Locations,
            From = options.From,
            To = options.To,
            DropLast = options.DropLast,
            LocationColumn = form.Header[0],
            Measure = options.Measure ?? (form.Measure == Measure.Count ? Measure.Count : null),
        };
        CaseTable joined = CaseReader.Read(Cells(form, archive), folder, chosen, RunLog.Silent);
        return joined with
        {
            Sha256 = Hashes.Hex(Encoding.UTF8.GetBytes(string.Concat(hashes))),
            Reading = $"{files.Length.Of("release")}, dated by their names; {newest.Reading}",
            Warnings = [.. warnings, .. joined.Warnings],
            Choices = newest.Choices,
            CountHeader = newest.CountHeader,
            Populations = archive.Populations,
        };
    }

    private static DateOnly? DateOf(string file, string folder) => DatedName.DateOf(Path.GetRelativePath(folder, file));

    /// <summary>The dated tables, oldest first, and the names of the others.</summary>
    private static (string[] Dated, string[] Undated) Find(string folder)
    {
        string[] tables =
        [
            .. Directory
                .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Where(file => TableExtension().IsMatch(file))
                .Order(StringComparer.Ordinal),
        ];
        string[] dated =
        [
            .. tables.Where(file => DateOf(file, folder) is not null).OrderBy(file => DateOf(file, folder)),
        ];
        if (dated.Length == 0)
        {
            throw new InputException(
                $"{folder}: this folder has no table with a date in its name, such as cases-2025-01-18.csv. "
                    + "Give a file in it."
            );
        }

        if (
            dated.DistinctBy(file => DatedName.Stem(Path.GetFileName(file))).ToArray() is [string one, string other, ..]
        )
        {
            throw new InputException(
                $"{folder}: {Path.GetFileName(one)} and {Path.GetFileName(other)} are not named as releases of one "
                    + "table. Give each table a folder of its own."
            );
        }

        return (dated, [.. tables.Except(dated).Select(file => Path.GetRelativePath(folder, file))]);
    }

    /// <summary>An early release may be too short to show what its numbers are.</summary>
    private static CaseTable ReadLike(CaseTable newest, string file, ReadOptions options, string folder)
    {
        var form = ArchiveForm.Of(newest);
        CaseTable release;
        try
        {
            release = ReadOne(file, options, folder);
        }
        catch (InputException refusal) when (options.Saved is null && refusal.Cure?.Flags[0].Flag == "--counts")
        {
            release = ReadOne(file, options with { Counts = form.Kind }, folder);
        }

        var own = ArchiveForm.Of(release);

        // Under one header, early values may only happen to be whole.
        bool hasUnit = own.Measure == form.Measure || release.CountHeader == newest.CountHeader;
        bool isAlike =
            hasUnit && own.Kind == form.Kind && (own.Period == form.Period || own.Period.Kind != form.Period.Kind);
        return isAlike
            ? release
            : throw new InputException(
                $"{file}: it holds {own} up to a {release.Feeds.Max(feed => feed.Latest.End).DayOfWeek}, unlike the "
                    + $"newest release's {form}. Give --counts or --week-date, or take it out of the folder."
            );
    }

    /// <summary>Flags that cure one release are given for the folder.</summary>
    private static CaseTable ReadOne(string file, ReadOptions options, string folder)
    {
        try
        {
            return CaseReader.Read(file, options, RunLog.Silent);
        }
        catch (InputException refusal) when (refusal.Cure is { } cure)
        {
            throw new InputException(refusal.Message) { Cure = (folder, cure.Flags) };
        }
    }

    private static Grid Cells(ArchiveForm form, Archive archive)
    {
        var grid = new Grid();
        grid.AddRow(form.Header);
        foreach ((string location, Report report) in archive.Rows)
        {
            grid.AddRow([location, report.Date.Iso(), report.AsOf.Iso(), report.Value.Exact()]);
        }

        return grid;
    }

    [GeneratedRegex(@"\.(csv|tsv|txt|gz|zip|parquet|xlsx?)$", RegexOptions.IgnoreCase)]
    private static partial Regex TableExtension();
}
