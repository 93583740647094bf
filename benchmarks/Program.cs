using FudanCcdc.Benchmarks;
using FudanCcdc.Benchmarks.Corpus;
using FudanCcdc.Benchmarks.Desk;
using FudanCcdc.Benchmarks.Outbreaks;
using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Benchmarks.Weekly;
using FudanCcdc.Pipeline;

Dictionary<string, Func<string[], IEnumerable<DocTable>>> benchmarks = new()
{
    ["headline"] = _ => Headline.Run(),
    ["release"] = _ => Release.Run(),
    ["holidays"] = _ => NewYear.Run(),
    ["mechanism"] = _ => Design.Mechanism(),
    ["steps"] = _ => Design.Steps(),
    ["nowcasts"] = _ => Nowcasts.Run(),
    ["useless-signals"] = _ => UselessSignals.Run(),
    ["season"] = _ => Peers.Run(),
    ["peaks"] = _ => Peaks.Run(),
    ["what-ifs"] = _ => WhatIfs.Run(),
    ["reproduction"] = _ => Reproduction.Run(),
    ["outbreaks"] = _ => OutbreakForecasts.Run(),
    ["chains"] = _ => ChainDetection.Run(),
    ["trends"] = _ => Trends.Run(),
    ["papers"] = _ => Papers.Run(),
    ["margins"] = _ => Margins.Scores(),
    ["sums"] = _ => Sums.Run(),
    ["cells"] = _ => Margins.Sizes(),
    ["beds"] = _ => Beds.Run(),
    ["alerts"] = _ => AlertRace.Run(),
    ["levels"] = _ => Levels.Run(),
    ["reading"] = ReadingShares.Run,
    ["speed"] = Speed.Run,
    ["builds"] = _ => Builds.Run(),
    ["scale"] = _ => Scale.Run(),
    ["releases"] = Releases.Run,
};
Dictionary<string, Action<string[]>> chores = new()
{
    ["refresh"] = _ => Refresh(),
    ["stale"] = _ => ListStale(),
    ["examples"] = FudanCcdc.Benchmarks.Examples.ExampleFiles.Run,
    ["models"] = _ => BuiltIns.Run(),
    ["kills"] = Kills.Run,
    ["load-libtorch"] = _ => FudanCcdc.Learning.Training.TorchRuntime.Load(),
};

try
{
    if (args.Length > 0 && benchmarks.ContainsKey(args[0]))
    {
        Publish(args[0], args[1..]);
    }
    else if (args.Length > 0 && chores.TryGetValue(args[0], out Action<string[]>? chore))
    {
        chore(args[1..]);
    }
    else
    {
        string names = string.Join('|', benchmarks.Keys.Concat(chores.Keys));
        Console.Error.WriteLine($"usage: dotnet run -c Release --project benchmarks -- {names} [PART…]");
        Environment.ExitCode = 2;
    }
}
catch (InputException error)
{
    Console.Error.WriteLine(
        $"error: {error.Message} The benchmarks read their data from ../shared, or from the folder that "
            + "FUDAN_CCDC_SHARED names. benchmarks/README.md lists the files."
    );
    Environment.ExitCode = 2;
}

void Publish(string benchmark, string[] parts)
{
    foreach (DocTable table in benchmarks[benchmark](parts))
    {
        Console.WriteLine($"\n{table}");
        string[] pages = table.IsPartial ? [] : Manual.Write(benchmark, table);
        Console.WriteLine(
            pages.Length > 0
                ? $"Wrote it into {string.Join(" and ", pages)}."
                : $"No page was given {benchmark}/{table.Name}."
        );
    }
}

void Refresh()
{
    foreach (var tables in Manual.Stale().ToLookup(table => table.Benchmark, table => table.Part))
    {
        Publish(tables.Key, [.. tables.Where(part => part != "").Distinct()]);
    }
}

static void ListStale()
{
    foreach ((string page, string benchmark, string part) in Manual.Stale().Distinct())
    {
        Console.WriteLine($"{page} has a table from before the forecasts changed. Run: {benchmark} {part}".TrimEnd());
        Environment.ExitCode = 1;
    }
}
