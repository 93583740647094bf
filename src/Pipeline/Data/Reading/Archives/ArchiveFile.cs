namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>An archive as it is stored, which docs/live-data.md describes. Nothing in it is guessed.</summary>
internal sealed record ArchiveFile(string[] Header, (string Location, Report Report)[] Rows)
{
    /// <summary>An empty one if there is none yet. It is refused unless it can take a release of this form.</summary>
    public static ArchiveFile Open(string path, ArchiveForm form, string release)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return new ArchiveFile(form.Header, []);
        }

        TextRows table = TextRows.Read(path);
        if (table.Header is not ["location", "date" or "week_ending", "as_of", _])
        {
            throw new InputException(
                $"{path}: it is no archive, whose header is like {string.Join(',', form.Header)}. Give another --out."
            );
        }

        var file = new ArchiveFile(table.Header, [.. table.Rows.Select(Parse)]);
        if (!form.Suits(table.Header) || !file.KeepsTo(form))
        {
            throw new InputException(
                $"{path}: its '{table.Header[^1]}' and their dates do not match the {form} of {release}. "
                    + "Check that file, give --counts, --measure or --week-date, or start another archive."
            );
        }

        return file.Rows.CountBy(row => (row.Location, row.Report.Order)).Any(same => same.Value > 1)
            ? throw new InputException($"{path}: it has two rows for one location, date and as_of. Remove one.")
            : file;

        (string, Report) Parse(string[] row, int index) =>
            row is [string location, string date, string asOf, string value]
            && Formats.ParseIso(date) is DateOnly day
            && Formats.ParseIso(asOf) is DateOnly published
            && Number(value) is double number
                ? (CsvWriter.Restore(location), new Report(day, published, number))
                : throw new InputException(
                    $"{path}: row {index + 2} is not a location, two dates such as 2025-01-18 and a number. Correct it."
                );
    }

    public void Save(string path) => WholeFile.WriteText(path, writer =>
        {
            writer.Row(Header);
            foreach ((string location, Report report) in Rows)
            {
                writer.Row(location, report.Date, report.AsOf, report.Value);
            }
        });

    private static double? Number(string text) =>
        text is "" or "NA" ? double.NaN
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : null;

    /// <summary>Whether most of its dates end the periods of a release's counts.</summary>
    private bool KeepsTo(ArchiveForm form)
    {
        DateOnly[] dates = [.. Rows.Select(row => row.Report.Date).Distinct().Order()];
        return form.Kind == CountKind.Cumulative
            || (
                form.Period.IsDay
                    ? Rhythms.IsWeekly(dates) != true
                    : 2 * dates.Count(date => form.Period.EndOf(date) == date) >= dates.Length
            );
    }
}
