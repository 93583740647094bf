namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>An archive as it is stored, which src/README.md describes. Nothing in it is guessed.</summary>
internal sealed record ArchiveFile(string[] Header, (string Location, Report Report)[] Rows)
{
    private const string PopulationHeader = "population";
    private const string WayOut = "Restore it from a copy, or remove it to start a new one.";

    /// <summary>The latest population of each location that has one.</summary>
    public IReadOnlyDictionary<string, double> Populations { get; init; } = new Dictionary<string, double>();

    /// <summary>An empty one if there is none yet. It is refused unless it can take a release of this form.</summary>
    public static ArchiveFile Open(string path, ArchiveForm form, string release)
    {
        if (!File.Exists(path))
        {
            return new ArchiveFile(form.Header, []);
        }

        RequireWhole(path);
        ArchiveEnd.Require(path);
        TextRows table = TextRows.Read(path);
        string[] header = table.Header is [_, _, _, _, PopulationHeader] ? table.Header[..^1] : table.Header;
        if (header is not ["location", "date" or "week_ending", "as_of", _])
        {
            throw new InputException(
                $"{path}: it is no archive, whose header is like {string.Join(',', form.Header)}. Give another --out."
            );
        }

        Dictionary<string, double> populations = [];
        var file = new ArchiveFile(header, [.. table.Rows.Select(Parse)]) { Populations = populations };
        if (!form.Suits(header) || !file.KeepsTo(form))
        {
            throw new InputException(
                $"{path}: its '{header[^1]}' and their dates do not match the {form} of {release}. "
                    + "Check that file, give --counts, --measure or --week-date, or start another archive."
            );
        }

        if (file.Rows.Length == 0)
        {
            throw new InputException($"{path}: it has been emptied of its rows. {WayOut}");
        }

        return file.Rows.CountBy(row => (row.Location, row.Report.Order)).Any(same => same.Value > 1)
            ? throw new InputException($"{path}: it has two rows for one location, date and as_of. Remove one.")
            : file;

        (string, Report) Parse(string[] row, int index)
        {
            if (
                row is not [string location, string date, string asOf, string value, .. string[] rest]
                || row.Length > table.Header.Length
                || Formats.ParseIso(date) is not DateOnly day
                || Formats.ParseIso(asOf) is not DateOnly published
                || Number(value) is not double number
            )
            {
                throw new InputException(
                    $"{path}: row {index + 2} is not a location, two dates such as 2025-01-18 and a number. Correct it."
                );
            }

            location = CsvWriter.Restore(location);
            if (rest is [string people] && Number(people) is >= 1 and double population)
            {
                populations[location] = population;
            }

            return (location, new Report(day, published, number));
        }
    }

    public void Save(string path) => WholeFile.WriteText(path, writer =>
        {
            bool hasPopulations = Populations.Count > 0;
            writer.Row(hasPopulations ? [.. Header, PopulationHeader] : Header);
            foreach ((string location, Report report) in Rows)
            {
                if (hasPopulations)
                {
                    writer.Row(
                        location,
                        report.Date,
                        report.AsOf,
                        report.Value,
                        Populations.GetValueOrDefault(location, double.NaN)
                    );
                }
                else
                {
                    writer.Row(location, report.Date, report.AsOf, report.Value);
                }
            }
        });

    /// <summary>Every archive that was saved ends with a line break.</summary>
    private static void RequireWhole(string path)
    {
        using FileStream file = File.OpenRead(path);
        if (file.Length == 0)
        {
            throw new InputException($"{path}: it has been emptied. {WayOut}");
        }

        file.Seek(-1, SeekOrigin.End);
        if (file.ReadByte() != '\n')
        {
            throw new InputException(
                $"{path}: it seems cut short, since its last row has no line break. If that row is whole, add "
                    + $"one. {WayOut}"
            );
        }
    }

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
