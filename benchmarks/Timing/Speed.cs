using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FudanCcdc.Mechanistic.Nonlocal;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Tables;

namespace FudanCcdc.Benchmarks;

/// <summary>Each job beside its peer, in one run: benchmarks/README.md.</summary>
internal sealed partial class Speed(Scratch scratch, bool isPartial)
{
    /// <summary>A job of under a second is run this often, so that one busy moment does not decide its median.</summary>
    private const int ShortRuns = 15;

    private readonly DocTable times = new("times", "Work", "Ours", "Peer", "Peer's time", "Times as fast")
    {
        IsTimed = true,
        IsPartial = isPartial,
    };

    private readonly DocTable results = new("results", "Result, lower is better", "Ours", "Peer")
    {
        IsPartial = isPartial,
    };

    public static string[] IranFit =>
        ["fit", Paths.Jhu, .. "--location Iran --from 2020-02-19 --to 2020-04-21 --model chains --chains 3".Split(' ')];

    public static IEnumerable<DocTable> Run(string[] parts)
    {
        using var scratch = new Scratch();
        var speed = new Speed(scratch, isPartial: parts.Length > 0);
        (string Name, Action Measure)[] all =
        [
            ("all-rows", speed.AllRows),
            ("season", speed.Season),
            ("iran", speed.Iran),
            ("one-location", speed.OneLocation),
            ("renewal", speed.Renewal),
            ("fit", speed.Fit),
        ];
        foreach ((_, Action measure) in all.Where(job => parts.Length == 0 || parts.Contains(job.Name)))
        {
            measure();
        }

        return [speed.times, speed.results];
    }

    private void AllRows()
    {
        Timing ours = Shell.MedianOf(ShortRuns, Shell.Program, "forecast", Paths.Jhu, "--out", scratch["all"]);
        Timing peer = Shell.Run("Rscript", Shell.Peer("ets_forecast.R"), Paths.Jhu, scratch["ets.csv"]);
        Report("`forecast` of all 289 JHU rows, 28 days", ours, "R's `ets` on 120 days, on all cores", peer);
    }

    private void Season()
    {
        const int Origins = 30;
        var first = new DateOnly(2023, 10, 11);
        DateOnly last = first.AddDays(7 * (Origins - 1));
        string vintages = Paths.Shared("data/flusight/vintages.csv");
        string revised = Paths.Shared("data/flusight/truth.csv");
        string[] compare = [Shell.Program, "compare", vintages, "--models", "pretrained", "--truth", revised];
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
            $"`compare` of `pretrained` on flu, 53 locations at {Origins} origins",
            ours,
            "R's `ets` at each origin, on all cores",
            peer
        );
        results.Row(
            $"Flu season: mean log WIS of the same {pairs.Length:N0} forecasts",
            pairs.Average(pair => pair.Ours.LogScore.Total).Fixed(3),
            pairs.Average(pair => pair.Peer.LogScore.Total).Fixed(3)
        );
    }

    private static ScoredForecast[] Scored(string path, Truth truth) =>
        ScoredForecast.All(ForecastTable.Read(path), truth);

    private void Fit()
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
        Report("One nonlocal fit of 56 days, one core", ours.Milliseconds, "SciPy around a Numba model", peer[0], "ms");
        Report("The same", ours.Milliseconds, "Our optimiser written in Numba", peer[2], "ms");
        results.Row(
            $"Nonlocal fits: mean loss over {windows.Length:N0} JHU windows",
            ours.Loss.Fixed(1),
            $"{peer[1].Fixed(1)} (SciPy), {peer[3].Fixed(1)} (Numba)"
        );
    }

    private void OneLocation()
    {
        Timing ours = Shell.MedianOf(ShortRuns, Shell.Program, "forecast", Paths.Sars, "--out", scratch["one"]);
        Timing floor = Shell.MedianOf(
            ShortRuns,
            Path.Combine(AppContext.BaseDirectory, "FudanCcdc.Benchmarks"),
            "load-libtorch"
        );
        Report("`forecast` of one location", ours, "Loading libtorch and nothing else", floor);
    }

    private void Renewal()
    {
        string[] flags =
            "--count-column onsets --date-column date --to 2023-06-10 --model renewal --generation-mean 7.84 --generation-sd 5.3 --delay-mean 4 --delay-sd 3.46".Split(
                ' '
            );
        Timing ours = Shell.MedianOf(
            ShortRuns,
            [Shell.Program, "fit", Pipeline.Tests.Fits.KnownReproduction.Gostic, .. flags, "--out", scratch["renewal"]]
        );
        Timing peer = Shell.MedianOf(3, Outbreaks.Reproduction.EpiEstim("onsets"));
        Report("`fit --model renewal` of 160 days", ours, "R's EpiEstim, which has no delay and no report", peer);
    }

    private void Iran()
    {
        Timing ours = Shell.MedianOf(ShortRuns, [Shell.Program, .. IranFit, "--out", scratch["iran"]]);
        Timing peer = Shell.MedianOf(3, Shell.Python, Shell.Peer("iran_search.py"), Paths.Jhu);
        Report("Three chains on Iran", ours, "SciPy and Numba over 384 triples of start days", peer);
        results.Row("Iran: ℓ² misfit", MisfitIn(ours.Output), MisfitIn(peer.Output));

        static string MisfitIn(string printed) =>
            Formats
                .ParseNumber(Misfit().Match(printed).Groups[1].Value.Replace(",", "", StringComparison.Ordinal))
                .Short();
    }

    [GeneratedRegex(@"misfit ([\d,]+)")]
    private static partial Regex Misfit();

    private static void Save<T>(string path, T[] values)
        where T : struct => File.WriteAllBytes(path, MemoryMarshal.AsBytes(values.AsSpan()));

    private static string Rounded(double time) => time.ToString(time < 10 ? "G2" : "F0", CultureInfo.InvariantCulture);

    private void Report(string work, Timing ours, string peer, Timing theirs) =>
        times.Row(
            work,
            $"{Rounded(ours.Seconds)} s, {ours.Megabytes:F0} MB",
            peer,
            $"{Rounded(theirs.Seconds)} s",
            (theirs.Seconds / ours.Seconds).Fixed(1)
        );

    private void Report(string work, double ours, string peer, double theirs, string unit) =>
        times.Row(work, $"{Rounded(ours)} {unit}", peer, $"{Rounded(theirs)} {unit}", (theirs / ours).Fixed(1));
}
