using System.Collections.Concurrent;
using System.IO.Compression;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using MathNet.Numerics.Distributions;
using Sylvan.Data.Csv;

namespace FudanCcdc.Benchmarks.Corpus;

/// <summary>The shared tables of counts, by file and disease. benchmarks/README.md lists them.</summary>
internal static class SharedTables
{
    private static readonly ConcurrentDictionary<string, Lazy<Dictionary<string, CaseTable>>> Files = new();
    private static readonly ConcurrentDictionary<(string, string?, double), CaseTable> ThinnedTables = new();

    /// <summary>One disease of a corpus file, or with null any other file as the program reads it.</summary>
    public static CaseTable Read(string file, string? disease = null) => Diseases(file)[disease ?? ""];

    /// <summary>The same with a random share of its cases.</summary>
    public static CaseTable Thinned(string file, string? disease, double share) =>
        ThinnedTables.GetOrAdd((file, disease, share), _ =>
        {
            var random = new Random(1);
            CaseTable whole = Read(file, disease);
            CaseFeed[] feeds = [.. whole.Feeds.Select(feed => new CaseFeed(Thin(feed.Latest)))];
            return whole with { Source = $"{whole.Source} × {share}", Feeds = feeds, AllFeeds = feeds };

            CaseSeries Thin(CaseSeries series) =>
                series with
                {
                    Counts = Array.ConvertAll(series.Counts.ToArray(), count =>
                        count > 0 ? Poisson.Sample(random, share * count) : Math.Max(0, count)
                    ),
                };
        });

    /// <summary>A corpus file's tables by disease. Any other file has one table, under an empty name.</summary>
    public static Dictionary<string, CaseTable> Diseases(string file) =>
        Files
            .GetOrAdd(file, _ =>
                new(() => IsCorpus(file) ? OfCorpus(file) : new() { [""] = HubData.Read(PathOf(file)) })
            )
            .Value;

    private static bool IsCorpus(string file) => file.StartsWith("corpus/", StringComparison.Ordinal);

    private static string PathOf(string file) =>
        Paths.Shared($"data/{file}{(Path.HasExtension(file) ? "" : ".csv.gz")}");

    private static Dictionary<string, CaseTable> OfCorpus(string file)
    {
        if (!File.Exists(PathOf(file)))
        {
            throw new InputException($"{PathOf(file)}: there is no such file.");
        }

        using var text = new StreamReader(new GZipStream(File.OpenRead(PathOf(file)), CompressionMode.Decompress));
        using CsvDataReader rows = CsvDataReader.Create(text);
        Dictionary<(string Disease, string Location), List<(DateOnly, double)>> series = [];
        while (rows.Read())
        {
            (string, string) key = (rows.GetString(0), rows.GetString(1));
            series.TryAdd(key, []);
            series[key].Add((Formats.ParseIso(rows.GetString(2))!.Value, rows.GetDouble(3)));
        }

        bool isMonthly = file.EndsWith("monthly", StringComparison.Ordinal);
        return series
            .GroupBy(own => own.Key.Disease, own => new CaseFeed(Series(own.Key.Location, own.Value, isMonthly)))
            .ToDictionary(
                disease => disease.Key,
                disease => new CaseTable($"{file}, {disease.Key}", "", [.. disease], "")
            );
    }

    private static CaseSeries Series(string location, List<(DateOnly Date, double Cases)> rows, bool isMonthly)
    {
        DateOnly first = rows.Min(row => row.Date);
        Period period = isMonthly ? Period.Month : Period.WeekEndingOn(first);
        var counts = new double[1 + period.Between(first, rows.Max(row => row.Date))];
        Array.Fill(counts, double.NaN);
        foreach ((DateOnly date, double cases) in rows)
        {
            counts[period.Between(first, date)] = cases;
        }

        return new CaseSeries(location, period.EndOf(first), counts, isMonthly ? CountKind.Monthly : CountKind.Weekly)
        {
            Period = period,
        };
    }
}
