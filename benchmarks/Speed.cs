using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using FudanCcdc.Learning.Networks;
using FudanCcdc.Learning.Training;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Features;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Pretraining;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Benchmarks;

/// <summary>Each job beside its peer, in one run.</summary>
internal static class Speed
{
    public static void Run(string[] parts)
    {
        using var scratch = new Scratch();
        (string Name, Action<Scratch> Measure)[] all =
        [
            ("all-rows", AllRows),
            ("season", Season),
            ("fit", Fit),
            ("train", Train),
            ("one-location", OneLocation),
            ("iran", Iran),
        ];
        Console.WriteLine("| Work | Ours | Peer | Peer / ours | Notes |");
        foreach ((_, Action<Scratch> measure) in all.Where(job => parts.Length == 0 || parts.Contains(job.Name)))
        {
            measure(scratch);
        }
    }

    private static void AllRows(Scratch scratch)
    {
        var ours = Shell.MedianOf(5, Shell.Tool, "forecast", Paths.Jhu, "--out", scratch["all"]);
        Report(
            "Forecast of all JHU rows",
            ours.Seconds,
            Shell.Run("Rscript", Shell.Peer("ets_forecast.R"), Paths.Jhu, scratch["ets.csv"]).Seconds,
            "s",
            $"{ours.Megabytes:F0} MB"
        );
    }

    private static void Season(Scratch scratch)
    {
        const int Origins = 30;
        var first = new DateOnly(2023, 10, 11);
        DateOnly last = first.AddDays(7 * (Origins - 1));
        string vintages = Paths.Shared("data/flusight/vintages.csv");
        string revised = Paths.Shared("data/flusight/truth.csv");
        string[] compare = [Shell.Tool, "compare", vintages, "--models", "pretrained", "--truth", revised];
        var ours = Shell.Run([.. compare, "--origins", $"{first.Iso()}..{last.Iso()}", "--out", scratch["season"]]);
        string peerFile = scratch["season.csv"];
        var peer = Shell.Run("Rscript", Shell.Peer("ets_season.R"), vintages, first.Iso(), $"{Origins}", peerFile);

        var truth = new Truth(HubData.Read(revised).Feeds);
        ScoredForecast[] own = Scored(Path.Combine(scratch["season"], "forecasts", "pretrained.csv"), truth);
        (ScoredForecast Ours, ScoredForecast Peer)[] pairs =
        [
            .. own.Join(Scored(peerFile, truth), one => one.Unit, other => other.Unit, (one, other) => (one, other)),
        ];
        Report(
            "Backtest of a flu season",
            ours.Seconds,
            peer.Seconds,
            "s",
            $"log WIS {pairs.Average(pair => pair.Ours.LogScore.Total):F3} against "
                + $"{pairs.Average(pair => pair.Peer.LogScore.Total):F3}, on {pairs.Length} forecasts; {ours.Megabytes:F0} MB"
        );
    }

    private static ScoredForecast[] Scored(string path, Truth truth) =>
        ScoredForecast.All(ForecastTable.Read(path), truth);

    private static void Fit(Scratch scratch)
    {
        double[][] windows =
        [
            .. HubData
                .Read(Paths.Jhu)
                .Feeds.SelectMany(feed =>
                    Enumerable
                        .Range(0, 8)
                        .Select(i => new Window(History.KnownOn(feed, new DateOnly(2020, 6, 1).AddDays(85 * i))))
                )
                .Where(window => window.LatestWeek >= 50)
                .Select(window => window.Deseasoned(WindowFitter.FitDays))
                .Where(counts => counts.All(double.IsFinite)),
        ];
        var fitter = new NonlocalFitter(
            WindowFitter.FitDays,
            new NonlocalFitOptions { Tolerance = WindowFitter.DailyTolerance }
        );
        Save<double>(scratch["windows.bin"], [.. windows.SelectMany(counts => counts.Concat(fitter.Guess(counts)))]);
        (double Milliseconds, double Loss) ours = Enumerable
            .Range(0, 7)
            .Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                double loss = windows.Average(counts => fitter.Fit(counts));
                return (Milliseconds: clock.Elapsed.TotalMilliseconds / windows.Length, loss);
            })
            .OrderBy(run => run.Milliseconds)
            .ElementAt(3);
        double[] peer = Shell.Numbers(
            Shell
                .Run(
                    "env",
                    "OPENBLAS_NUM_THREADS=1",
                    Shell.Python,
                    Shell.Peer("nonlocal_fit.py"),
                    scratch["windows.bin"]
                )
                .Output
        );
        Report(
            "One nonlocal fit, against SciPy with Numba",
            ours.Milliseconds,
            peer[0],
            "ms",
            $"mean loss {ours.Loss:F2} against {peer[1]:F2}, on {windows.Length} windows"
        );
        Report(
            "One nonlocal fit, against our optimiser in Numba",
            ours.Milliseconds,
            peer[2],
            "ms",
            $"mean loss {ours.Loss:F2} against {peer[3]:F2}"
        );
    }

    private static void Train(Scratch scratch)
    {
        DailyRecipe recipe = DailyRecipe.Hybrid;
        FeatureSet features = recipe.Features();
        Example[] examples =
        [
            .. Enumerable
                .Range(0, 20)
                .SelectMany(region => ExampleBuilder.Simulated(SimulatedEpidemics.Region(region), features, region)),
        ];
        Dictionary<Example, int> rowOf = examples.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var options = new TrainingOptions { Steps = 500 };
        QuantileEnsemble start = Trainer.Untrained(recipe.Shape(features), recipe.Members, 1);
        Save<float>(
            scratch["examples.bin"],
            [.. examples.SelectMany(example => example.Input.Concat(example.Targets))]
        );
        foreach ((int member, float[] weights) in start.Members.Index())
        {
            (var sampler, Random random) = (new ExampleSampler(examples), Trainer.MemberRandom(options.Seed, member));
            Save(scratch[$"weights{member}.bin"], weights);
            Save<int>(
                scratch[$"batches{member}.bin"],
                [.. Enumerable.Range(0, options.Steps * options.BatchSize).Select(_ => rowOf[sampler.Draw(random)])]
            );
        }

        NetworkShape shape = start.Shape;
        scratch.Write(
            "shape.json",
            new JsonObject
            {
                ["steps"] = shape.Steps,
                ["inputs"] = shape.Inputs,
                ["hidden"] = shape.Hidden,
                ["dense"] = shape.Dense,
                ["members"] = recipe.Members,
                ["batches"] = options.Steps,
                ["levels"] = shape.Levels.Select(level => (double)level).ToJson(),
                ["scales"] = shape.TargetScales.Select(scale => (double)scale).ToJson(),
            }.ToJsonString()
        );

        // Loading libtorch is left out on both sides.
        var data = new ChronologicalSplit(examples, []);
        Trainer.Train(start, data, options with { Steps = 10 });
        (var clock, double loss) = (Stopwatch.StartNew(), 0);
        Trainer.Train(start, data, options, point => loss = point.Member == 0 ? point.TrainingLoss : loss);
        double seconds = clock.Elapsed.TotalSeconds;
        double[] peer = Shell.Numbers(Shell.Run(Shell.Python, Shell.Peer("train_lstm.py"), scratch.Folder).Output);
        Report(
            "Training 4 members for 500 batches",
            seconds,
            Math.Min(peer[0], peer[1]),
            "s",
            $"peer on two threads {peer[0]:F1} s, in two processes {peer[1]:F1} s; "
                + $"last loss {loss:F4} against {peer[2]:F4}"
        );
    }

    private static void OneLocation(Scratch scratch)
    {
        var ours = Shell.MedianOf(7, Shell.Tool, "forecast", Paths.Sars, "--out", scratch["one"]);
        var floor = Shell.MedianOf(7, Path.Combine(AppContext.BaseDirectory, "FudanCcdc.Benchmarks"), "load-libtorch");
        Report(
            "Forecast of one location",
            ours.Seconds,
            floor.Seconds,
            "s",
            $"the peer only loads libtorch; ours takes {ours.Seconds / floor.Seconds:F2} times that"
        );
    }

    private static void Iran(Scratch scratch)
    {
        var ours = Shell.MedianOf(
            7,
            Shell.Tool,
            "fit",
            Paths.Jhu,
            "--location",
            "Iran",
            "--from",
            "2020-02-19",
            "--to",
            "2020-04-21",
            "--model",
            "chains",
            "--chains",
            "3",
            "--out",
            scratch["iran"]
        );
        var peer = Shell.MedianOf(3, Shell.Python, Shell.Peer("iran_search.py"), Paths.Jhu);
        Report(
            "Three chains on Iran",
            ours.Seconds,
            peer.Seconds,
            "s",
            $"{ours.Output.Split(". ")[0]}; peer: {peer.Output}"
        );
    }

    private static void Save<T>(string path, T[] values)
        where T : struct => File.WriteAllBytes(path, MemoryMarshal.AsBytes(values.AsSpan()));

    private static void Report(string work, double ours, double peer, string unit, string notes) =>
        Console.WriteLine(
            $"| {work} | {ours.Short()} {unit} | {peer.Short()} {unit} | {(peer / ours).Fixed(2)} | {notes} |"
        );
}
