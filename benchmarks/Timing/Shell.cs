using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace FudanCcdc.Benchmarks;

/// <summary>What a process took, and what it printed. Its CPU time depends little on what else is running.</summary>
internal sealed record Timing(double Seconds, double CpuSeconds, double Megabytes, string Output);

/// <summary>Runs whole processes and times them.</summary>
internal static class Shell
{
    /// <summary>Debian's Python, which has its python3-* packages; set PYTHON to use another.</summary>
    public static string Python => Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    /// <summary>A build that can train: the one beside this program, unless FUDAN_CCDC_TOOL names another.</summary>
    public static string Tool => GivenProgram ?? Path.Combine(AppContext.BaseDirectory, "FudanCcdc.Cli");

    /// <summary>The build to time: the standalone program, made now, unless FUDAN_CCDC_TOOL names another.</summary>
    public static string Program => field ??= GivenProgram ?? Standalone();

    private static string? GivenProgram => Environment.GetEnvironmentVariable("FUDAN_CCDC_TOOL");

    /// <summary>Builds the standalone program, which takes minutes unless nothing has changed.</summary>
    private static string Standalone()
    {
        string folder = Paths.InRepository("artifacts/timed");
        Run([Paths.InRepository("deploy/standalone.sh"), RuntimeInformation.RuntimeIdentifier, folder]);
        return Path.Combine(folder, "fudan-ccdc");
    }

    public static string Peer(string script) => Paths.InRepository("benchmarks/peers/" + script);

    /// <summary>Needs GNU time, for the peak memory and the CPU time.</summary>
    public static Timing Run(params string[] command)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo("/usr/bin/time", ["-f", "%M %U %S", .. command])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode is not (0 or 3))
        {
            throw new InvalidOperationException($"{string.Join(' ', command)} failed: {errors.Result}{output}");
        }

        double[] used = Numbers(errors.Result.TrimEnd().Split('\n')[^1]);
        return new Timing(seconds, CpuSeconds: used[1] + used[2], Megabytes: used[0] / 1024, output.Trim());
    }

    public static double[] Numbers(string line) =>
        Array.ConvertAll(line.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    /// <summary>The median run of each command. They take turns, so that a busy spell of the machine slows them all.</summary>
    public static Timing[] ByTurns(int runs, params string[][] commands)
    {
        Timing[][] turns =
        [
            .. Enumerable.Range(0, runs).Select(_ => Array.ConvertAll(commands, command => Run(command))),
        ];
        return
        [
            .. commands.Select(
                (_, index) => turns.Select(turn => turn[index]).OrderBy(run => run.Seconds).ElementAt(runs / 2)
            ),
        ];
    }

    public static Timing MedianOf(int runs, params string[] command) => ByTurns(runs, command)[0];
}
