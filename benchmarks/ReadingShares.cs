using System.Globalization;
using FudanCcdc.Pipeline.Support;
using FudanCcdc.Pipeline.Tests.Data.Reading;

namespace FudanCcdc.Benchmarks;

/// <summary>How made-up agency tables fare in the reader: benchmarks/README.md.</summary>
internal static class ReadingShares
{
    private const int Tables = 10_000;
    private const int SeedsShown = 12;

    /// <summary>An argument is a seed, whose tables are printed.</summary>
    public static IEnumerable<DocTable> Run(string[] seeds)
    {
        Func<int, KnownTable>[] kinds = [seed => new AgencyTable(seed), seed => new LayoutTable(seed)];
        if (seeds is [string shown])
        {
            Array.ForEach(kinds, kind => Console.WriteLine(kind(int.Parse(shown, CultureInfo.InvariantCulture)).Text));
            yield break;
        }

        Verdict[][] verdicts = Array.ConvertAll(kinds, kind =>
            Cores.Map([.. Enumerable.Range(0, Tables)], seed => kind(seed).Judge())
        );
        var table = new DocTable("shares", "Outcome", "Among other columns", "In an awkward layout");
        foreach (Verdict verdict in Enum.GetValues<Verdict>())
        {
            int[][] found = Array.ConvertAll(verdicts, own =>
                Enumerable.Range(0, Tables).Where(seed => own[seed] == verdict).ToArray()
            );
            Console.WriteLine(
                $"{verdict}, first seeds: {string.Join("; ", found.Select(own => string.Join(' ', own.Take(SeedsShown))))}"
            );
            table.Row([Describe(verdict), .. found.Select(own => $"{own.Length:N0}")]);
        }

        yield return table;
    }

    private static string Describe(Verdict verdict) =>
        verdict switch
        {
            Verdict.Right => "Read rightly, with no warning",
            Verdict.Warned => "Read with a warning",
            Verdict.RefusedThenRight => "Refused, with a command that then reads it rightly",
            Verdict.RefusedThenWarned => "Refused, with a command that then warns",
            Verdict.RefusedWithNoRightCommand => "Refused, with no command",
            _ => "Silently wrong, at once or by the command",
        };
}
