using System.Globalization;
using System.Security.Cryptography;
using FudanCcdc.Pipeline.Runs;
using Sylvan.Data.Csv;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads a long table, or JHU's wide one, into one feed for each location.</summary>
internal static class CaseReader
{
    public static CaseTable Read(string source, ReadOptions options, RunLog log)
    {
        if (!File.Exists(source))
        {
            throw new InputException($"{source}: there is no such file. Check the path.");
        }

        byte[] bytes = File.ReadAllBytes(source);
        using CsvDataReader csv = CsvDataReader.Create(new StreamReader(new MemoryStream(bytes)), new CsvDataReaderOptions { BufferSize = 1 << 20 });
        string[] headers = [.. Enumerable.Range(0, csv.FieldCount).Select(csv.GetName)];
        DateOnly?[] across = Array.ConvertAll(headers, Date);
        bool wide = across.Count(date => date is not null) > 1;
        int dates = wide ? -1 : Column(options.DateColumn, "--date-column", "date");
        int counts = wide ? -1 : Column(options.CountColumn, "--count-column", "new_cases", "cases", "cumulative");
        int names = options.LocationColumn is null ? Array.IndexOf(headers, "location") : Column(options.LocationColumn, "--location-column");
        int asOf = Array.IndexOf(headers, "as_of");
        var reports = new Dictionary<string, List<Report>>();
        while (csv.Read())
        {
            string name = wide ? $"{csv.GetString(1)}/{csv.GetString(0)}".TrimEnd('/') : names < 0 ? Path.GetFileNameWithoutExtension(source) : csv.GetString(names);
            List<Report> own = reports[name] = reports.GetValueOrDefault(name) ?? [];
            foreach (int column in Enumerable.Range(0, headers.Length).Where(column => (wide ? across[column] is not null : column == counts) && csv.GetString(column) != ""))
            {
                own.Add(new Report(
                    across[column] ?? Date(csv.GetString(dates)) ?? throw Bad(dates, "date"),
                    asOf < 0 ? default : Date(csv.GetString(asOf)) ?? throw Bad(asOf, "date"),
                    double.TryParse(csv.GetString(column), CultureInfo.InvariantCulture, out double value) ? value : throw Bad(column, "number")));
            }
        }

        CountKind kind = options.Counts ?? (wide || headers[counts] == "cumulative" ? CountKind.Cumulative : CountKind.Daily);
        string reading = $"{(wide ? "dates across" : $"counts in '{headers[counts]}'")}, {kind.ToString().ToLowerInvariant()}";
        log.Note($"{source}: {reading}.");
        var table = new CaseTable(source, Convert.ToHexStringLower(SHA256.HashData(bytes)),
            [.. reports.Keys.Select(name => new CaseFeed(name, [.. reports[name].OrderBy(report => (report.Date, report.AsOf))], kind, options.From, options.To))], reading);
        return options.Locations.Count == 0 ? table : table with { Feeds = [.. options.Locations.Select(table.Find).Distinct()] };

        int Column(string? given, string flag, params string[] usual) =>
            (given is null ? usual : [given]).Select(name => Array.IndexOf(headers, name)).FirstOrDefault(index => index >= 0, -1) is >= 0 and var found
                ? found : throw new InputException($"{source}: no column is called '{given ?? usual[0]}'. Name one with {flag}.");

        InputException Bad(int column, string what) =>
            new($"{source}, row {csv.RowNumber + 1}, column '{headers[column]}': '{csv.GetString(column)}' is not a {what}. Correct it or leave it empty.");
    }

    private static DateOnly? Date(string text) =>
        DateOnly.TryParseExact(text, ["yyyy-MM-dd", "M/d/yyyy", "M/d/yy"], CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) ? date : null;
}
