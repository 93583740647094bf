using System.Runtime.InteropServices;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Reports;
using MathNet.Numerics.Statistics;

namespace FudanCcdc.Benchmarks;

/// <summary>What the standalone program owes to its vectors, threads and compiler, and where its time goes: benchmarks/README.md.</summary>
internal static class Builds
{
    private const int Runs = 5;

    private static readonly DateOnly FluDate = new(2025, 1, 15);

    private static string Flu => Paths.Shared("data/flusight/vintages.csv");

    private static string Dengue => Paths.Shared("data/monthly/dengue_vietnam.csv");

    public static IEnumerable<DocTable> Run()
    {
        yield return ByBuild();
        yield return BySteps();
    }

    private static DocTable ByBuild()
    {
        using var scratch = new Scratch();
        string[] tool =
        [
            "publish",
            Paths.InRepository("src/Cli"),
            "-c",
            "Release",
            "-r",
            RuntimeInformation.RuntimeIdentifier,
        ];
        Shell.Run(["dotnet", .. tool, "--self-contained", "false", "-o", scratch["tool"]]);
        string[][] builds =
        [
            [Shell.Program],
            ["env", "DOTNET_PROCESSOR_COUNT=1", Shell.Program],
            [WithoutTwin(scratch)],
            [scratch["tool/FudanCcdc.Cli"]],
        ];
        string[] flu = ["forecast", Flu, "--reference-date", FluDate.Iso()];
        (string Name, string[] Arguments)[] jobs =
        [
            ("Flu, 53 locations", flu),
            ("The same, with a signal", [.. flu, "--signal", Paths.Shared("data/signals/flu_ed_visits.csv")]),
            ("The same, `--horizon 26 --samples 400`", [.. flu, "--horizon", "26", "--samples", "400"]),
            ("Monthly dengue, 63 locations", ["forecast", Dengue]),
            ("JHU, 289 locations", ["forecast", Paths.Jhu]),
            ("SARS, one location", ["forecast", Paths.Sars]),
        ];
        var table = new DocTable(
            "times",
            "`forecast` of",
            "Standalone",
            "On one thread",
            "Without AVX2",
            "The `dotnet tool`"
        )
        {
            IsTimed = true,
        };
        foreach ((string name, string[] arguments) in jobs)
        {
            Timing[] times = Shell.ByTurns(
                Runs,
                Array.ConvertAll(builds, string[] (build) => [.. build, .. arguments, "--out", scratch["out"]])
            );
            Timing usual = times[0];
            IEnumerable<string> ratios = times[1..].Select(other => $"× {(other.Seconds / usual.Seconds).Fixed(1)}");
            table.Row([name, $"{usual.Seconds.Fixed(2)} s, {usual.Megabytes:F0} MB", .. ratios]);
        }

        return table;
    }

    /// <summary>A copy that cannot hand over to its AVX2 twin, and so runs as on an old processor.</summary>
    private static string WithoutTwin(Scratch scratch)
    {
        string folder = Path.GetDirectoryName(Shell.Program)!;
        foreach (string name in (string[])["fudan-ccdc", "libSkiaSharp.so"])
        {
            File.Copy(Path.Combine(folder, name), scratch[name]);
        }

        return scratch["fudan-ccdc"];
    }

    /// <summary>In this process, once its code is compiled.</summary>
    private static DocTable BySteps()
    {
        var table = new DocTable(
            "steps",
            "`forecast` of",
            "Reading",
            "Forecasting",
            "Track record",
            "Drawing the page",
            "Writing the rest"
        )
        {
            IsTimed = true,
        };
        Add("Flu, 53 locations", Flu, new ForecastOptions { ReferenceDate = FluDate });
        Add("Monthly dengue, 63 locations", Dengue, new ForecastOptions());
        Add("JHU, 289 locations", Paths.Jhu, new ForecastOptions());
        Add("SARS, one location", Paths.Sars, new ForecastOptions());
        return table;

        void Add(string name, string file, ForecastOptions options)
        {
            using var scratch = new Scratch();
            ForecastResult result = CaseForecasts.Forecast(file, options);
            double reading = CpuSeconds(() => CaseForecasts.Load(file));
            double plain = CpuSeconds(() => CaseForecasts.Forecast(file, options with { TrackRecordWeeks = 0 }));
            double whole = result.Summary.Locations.Any(location => location.Picture?.Record is not null)
                ? CpuSeconds(() => CaseForecasts.Forecast(file, options))
                : plain;
            double page = CpuSeconds(() => ForecastReport.Build(result.Summary).ToString());
            double saving = CpuSeconds(() => result.Save(scratch.Folder));
            double[] steps = [reading, plain - reading, whole - plain, page, saving - page];
            table.Row([name, .. steps.Select(step => (Math.Max(0, step) / (whole + saving)).Percent())]);
        }
    }

    private static double CpuSeconds(Action work)
    {
        // The first runs only let the compiler catch up.
        const int WarmUpRuns = 2;
        double[] runs = [.. Enumerable.Range(0, WarmUpRuns + Runs).Select(_ => Once())];
        return runs[WarmUpRuns..].Median();

        double Once()
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            work();
            return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        }
    }
}
