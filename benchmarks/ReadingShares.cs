using System.Globalization;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tests.Data.Reading;

namespace FudanCcdc.Benchmarks;

/// <summary>How made-up agency tables fare in the reader: docs/readings.md.</summary>
internal static class ReadingShares
{
    private const int Tables = 10_000;

    /// <summary>An argument is a seed, whose table is printed.</summary>
    public static void Run(string[] seeds)
    {
        if (seeds is [string shown])
        {
            Console.WriteLine(new AgencyTable(int.Parse(shown, CultureInfo.InvariantCulture)).Text);
            return;
        }

        Verdict[] verdicts = Cores.Map([.. Enumerable.Range(0, Tables)], seed => new AgencyTable(seed).Judge());
        Markdown.Heading("Verdict", "Tables", "First seeds");
        foreach (Verdict verdict in Enum.GetValues<Verdict>())
        {
            int[] found = [.. Enumerable.Range(0, Tables).Where(seed => verdicts[seed] == verdict)];
            Markdown.Row($"{verdict}", $"{found.Length:N0}", string.Join(' ', found.Take(12)));
        }
    }
}
