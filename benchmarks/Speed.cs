using FudanCcdc.Pipeline;

namespace FudanCcdc.Benchmarks;

/// <summary>Each job beside its peer, in one run.</summary>
internal static class Speed
{
    public static void Run(string[] parts)
    {
        using var scratch = new Scratch();
        (string Name, Action<Scratch> Measure)[] all = [("iran", Iran)];
        foreach ((_, Action<Scratch> measure) in all.Where(job => parts.Length == 0 || parts.Contains(job.Name)))
        {
            measure(scratch);
        }
    }

    private static void Iran(Scratch scratch)
    {
        var ours = Shell.MedianOf(5, Shell.Tool, "fit", Paths.Jhu, "--location", "Iran", "--from", "2020-02-19", "--to", "2020-04-21", "--model", "chains", "--chains", "3", "--out", scratch["iran"]);
        var peer = Shell.Run(Shell.Python, Shell.Peer("iran_search.py"), Paths.Jhu);
        Report("Three chains on Iran", ours.Seconds, peer.Seconds, "s", $"{ours.Output.Split(". ")[0]}; peer: {peer.Output}");
    }

    private static void Report(string work, double ours, double peer, string unit, string notes) =>
        Console.WriteLine($"| {work} | {ours.Short()} {unit} | {peer.Short()} {unit} | {(peer / ours).Fixed(2)} times as fast | {notes} |");
}
