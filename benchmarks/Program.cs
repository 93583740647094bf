using FudanCcdc.Benchmarks;
using FudanCcdc.Benchmarks.Season;
using FudanCcdc.Benchmarks.Weekly;
using FudanCcdc.Pipeline;

Dictionary<string, Action<string[]>> benchmarks = new()
{
    ["chains"] = _ => ChainDetection.Run(),
    ["examples"] = FudanCcdc.Benchmarks.Examples.ExampleFiles.Run,
    ["hub"] = Hub.Run,
    ["kills"] = _ => Kills.Run(),
    ["models"] = BuiltIns.Run,
    ["weekly"] = _ => WeeklyHubs.Headline(),
    ["weekly-parts"] = _ => WeeklyHubs.Parts(),
    ["diseases"] = _ => LeftOutDiseases.Run(),
    ["nowcasts"] = _ => Nowcasts.Run(),
    ["useless-signals"] = _ => UselessSignals.Run(),
    ["season"] = _ => Peers.Run(),
    ["ranges"] = _ => Ranges.Run(),
    ["peaks"] = _ => Peaks.Run(),
    ["mechanism"] = _ => Mechanism.Run(),
    ["what-ifs"] = _ => WhatIfs.Run(),
    ["releases"] = Releases.Run,
    ["reading"] = ReadingShares.Run,
    ["scale"] = _ => Scale.Run(),
    ["load-libtorch"] = _ => FudanCcdc.Learning.Training.TorchRuntime.Load(),
    ["speed"] = Speed.Run,
};
if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out Action<string[]>? run))
{
    Console.Error.WriteLine(
        $"usage: dotnet run -c Release --project benchmarks -- {string.Join('|', benchmarks.Keys)} [PART…]"
    );
    return 2;
}

try
{
    run(args[1..]);
    return 0;
}
catch (InputException error)
{
    Console.Error.WriteLine(
        $"error: {error.Message} The benchmarks read their data from ../shared, or from the folder that FUDAN_CCDC_SHARED names."
    );
    return 2;
}
