using FudanCcdc.Pipeline;

namespace FudanCcdc.Benchmarks;

/// <summary>This build beside another, such as the last release, on the jobs that users wait for.</summary>
internal static class Releases
{
    private const int Runs = 5;

    public static IEnumerable<DocTable> Run(string[] arguments)
    {
        if (arguments is not [string other])
        {
            throw new InputException("give the path of the other build's fudan-ccdc.");
        }

        using var scratch = new Scratch();
        Scale.Write(scratch["places.csv"], new Scale.Size(5000, 156, Scale.Weekly, Vintages: 4));
        string flu = Paths.Shared("data/flusight/vintages.csv");
        var table = new DocTable("ratios", "Work", "This build", "The other", "Time, CPU time and memory, as ratios");
        Show("A flu season", "compare", flu, "--origins", "2023-10-11..2024-05-01", "--models", "pretrained");
        Show("5,000 places", "forecast", scratch["places.csv"]);
        Show("Reading the JHU table", "data", Paths.Shared("data/jhu-confirmed-global.csv"));
        yield return table;

        void Show(string work, params string[] job)
        {
            string[] flags = job[0] == "data" ? job : [.. job, "--out", scratch["out"]];
            Timing[] times = Shell.ByTurns(Runs, [Shell.Program, .. flags], [other, .. flags]);
            (Timing ours, Timing theirs) = (times[0], times[1]);
            double[] ratios =
            [
                ours.Seconds / theirs.Seconds,
                ours.CpuSeconds / theirs.CpuSeconds,
                ours.Megabytes / theirs.Megabytes,
            ];
            table.Row(work, Describe(ours), Describe(theirs), string.Join(", ", ratios.Select(ratio => $"{ratio:F2}")));
        }
    }

    private static string Describe(Timing run) =>
        $"{run.Seconds:F2} s, {run.CpuSeconds:F2} s of CPU, {run.Megabytes:N0} MB";
}
