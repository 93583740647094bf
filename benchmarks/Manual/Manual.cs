using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FudanCcdc.Pipeline;

namespace FudanCcdc.Benchmarks;

/// <summary>
/// Writes tables into the README and the docs. Each goes between <c>&lt;!-- benchmark NAME/TABLE --&gt;</c> and
/// <c>&lt;!-- end --&gt;</c>, with its command, and with a mark of the forecasts that the code then gave.
/// </summary>
internal static partial class Manual
{
    private const string Runner = "dotnet run -c Release --project benchmarks --";

    /// <summary>Benchmarks may run side by side, and two of them may write to one page.</summary>
    private static readonly Mutex Writing = new(initiallyOwned: false, @"Global\fudan-ccdc-manual");

    private static string[] Pages =>
        [
            Paths.InRepository("README.md"),
            Paths.InRepository("benchmarks/README.md"),
            .. Directory.GetFiles(Paths.InRepository("docs"), "*.md").Order(),
        ];

    /// <summary>Returns the pages that hold the table.</summary>
    public static string[] Write(string benchmark, DocTable table)
    {
        string name = $"{benchmark}/{table.Name}";
        string command = $"{Runner} {benchmark} {table.Part}".TrimEnd();
        string machine = table.IsTimed ? $", on {Machine()}" : "";
        string block =
            $"<!-- benchmark {name} {ForecastMark.Current} -->\n{table}\n\n"
            + $"<sub>From `{command}`{machine}.</sub>\n<!-- end -->";
        Writing.WaitOne();
        try
        {
            string[] holding = Array.FindAll(Pages, page => BlocksOf(page).Any(found => NameOf(found) == name));
            foreach (string page in holding)
            {
                File.WriteAllText(
                    page,
                    Block().Replace(File.ReadAllText(page), found => NameOf(found) == name ? block : found.Value)
                );
            }

            return Array.ConvertAll(holding, page => Path.GetRelativePath(Paths.Root, page));
        }
        finally
        {
            Writing.ReleaseMutex();
        }
    }

    /// <summary>Each table that was never written, or was measured on code that forecast otherwise.</summary>
    public static IEnumerable<(string Page, string Benchmark, string Part)> Stale() =>
        from page in Pages
        from block in BlocksOf(page)
        where !ForecastMark.Current.Matches(block.Groups["mark"].Value)
        select (
            Path.GetRelativePath(Paths.Root, page),
            NameOf(block).Split('/')[0],
            PartIn().Match(block.Value).Groups[1].Value
        );

    private static MatchCollection BlocksOf(string page) => Block().Matches(File.ReadAllText(page));

    private static string NameOf(Match block) => block.Groups["name"].Value;

    private static string Machine()
    {
        const string Processors = "/proc/cpuinfo";
        string? model = File.Exists(Processors)
            ? File.ReadLines(Processors).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        string processor = model?.Split(':')[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}";
        return $"{Environment.ProcessorCount.Of("core")} of {processor} under {RuntimeInformation.OSDescription}";
    }

    [GeneratedRegex(
        @"^<!-- benchmark (?<name>\S+) ?(?<mark>[^\n]*?) ?-->$.*?^<!-- end -->",
        RegexOptions.Singleline | RegexOptions.Multiline
    )]
    private static partial Regex Block();

    [GeneratedRegex(@"benchmarks -- \S+ ([^`]+)`")]
    private static partial Regex PartIn();
}
