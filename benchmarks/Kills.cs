using System.Diagnostics;
using System.Globalization;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Benchmarks;

/// <summary>Kills `forecast` and `train` at random moments, and checks that every file is the old one or the new one, whole.</summary>
internal static class Kills
{
    private const int UsualMoments = 50;

    /// <param name="parts">How many times to kill each, if not the usual number.</param>
    public static void Run(string[] parts)
    {
        int moments = parts is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : UsualMoments;
        using var scratch = new Scratch();
        string cases = scratch.Write(
            "cases.csv",
            Synthetic.Csv([
                .. Enumerable.Range(0, 100).Select(place => ($"place {place}", Synthetic.Waves(30, 100, place))),
            ])
        );
        Check(scratch["forecast"], moments, run =>
            ["forecast", cases, "--model", "flat", "--horizon", $"{27 + run}", "--out", scratch["forecast"]]
        );
        Check(scratch["train"], moments, run =>
            [
                "train",
                Paths.Sars,
                "--model",
                "counts",
                "--members",
                "1",
                "--seed",
                $"{run}",
                "--out",
                scratch["train/sars.model"],
            ]
        );
    }

    private static void Check(string folder, int moments, Func<int, string[]> arguments)
    {
        double seconds = Shell.Run([Shell.Tool, .. arguments(1)]).Seconds;
        Dictionary<string, string> fresh = Hashes();
        Shell.Run([Shell.Tool, .. arguments(0)]);
        (Dictionary<string, string> old, Dictionary<string, byte[]> saved) = (
            Hashes(),
            Directory.GetFiles(folder).ToDictionary(file => file, File.ReadAllBytes)
        );
        var random = new Random(1);
        (int whileWriting, int replaced) = (0, 0);
        for (int moment = 0; moment < moments; moment++)
        {
            string[] drafts = Directory.GetDirectories(folder);
            using Process process = Process.Start(
                new ProcessStartInfo(Shell.Tool, arguments(1))
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;

            // Writing is a small part of a run, so half the kills wait for it to begin.
            SpinWait.SpinUntil(() =>
                moment % 2 == 0 || process.HasExited || Directory.GetDirectories(folder).Except(drafts).Any()
            );
            Thread.Sleep(TimeSpan.FromSeconds(seconds * random.NextDouble() * (moment % 2 == 0 ? 1 : 0.25)));
            process.Kill();
            process.WaitForExit();
            Dictionary<string, string> now = Hashes();
            if (
                old.Keys.FirstOrDefault(file =>
                    now.GetValueOrDefault(file) is var hash && hash != old[file] && hash != fresh[file]
                )
                is string damaged
            )
            {
                throw new InvalidOperationException($"{damaged} is partial after kill {moment + 1}.");
            }

            (whileWriting, replaced) = (
                whileWriting + Directory.GetDirectories(folder).Except(drafts).Count(),
                replaced + (fresh.All(file => file.Value == now[file.Key]) ? 1 : 0)
            );
            saved.ToList().ForEach(file => File.WriteAllBytes(file.Key, file.Value));
        }

        Console.WriteLine(
            $"{arguments(0)[0]}: {moments} kills, {whileWriting} while writing and {replaced} after the new files were in place; no partial file."
        );

        Dictionary<string, string> Hashes() =>
            Directory
                .GetFiles(folder)
                .Where(file => Path.GetFileName(file) != ".lock")
                .ToDictionary(file => file, OutputFolder.Hash);
    }
}
