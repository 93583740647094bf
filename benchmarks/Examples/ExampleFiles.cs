using FudanCcdc.Pipeline;
using static System.FormattableString;

namespace FudanCcdc.Benchmarks.Examples;

/// <summary>Rebuilds synthetic-flu.csv and the toy hub's tables, or with "charts" the README's charts.</summary>
internal static class ExampleFiles
{
    /// <summary>The toy hub stands on the day that its last round is due.</summary>
    private static readonly DateOnly HubToday = new(2025, 1, 15);

    /// <summary>The rounds whose four weeks have all been reported by then.</summary>
    private static readonly string[] PastRounds = ["2024-11-30", "2024-12-07", "2024-12-14", "2024-12-21"];

    private static readonly (string Id, string Model)[] Teams =
    [
        ("Toy-baseline", "flat"),
        ("Toy-seasonal", "seasonal"),
    ];

    public static void Run(string[] parts)
    {
        if (parts is ["charts"])
        {
            ReadmeCharts.Draw();
            return;
        }

        Release[] releases = SyntheticFlu.Draw();
        Write("synthetic-flu.csv", "location,date,as_of,admissions", releases.Select(Row));
        Write(
            "toy-hub/target-data/time-series.csv",
            "location,target_end_date,as_of,observation",
            releases.Where(release => release.AsOf <= HubToday).Select(Row)
        );
        Write(
            "toy-hub/auxiliary-data/locations.csv",
            "location,population",
            SyntheticFlu.Places.Select(place => Invariant($"{place.Name},{place.Population}"))
        );
        foreach ((string id, string model) in Teams)
        {
            foreach (string round in PastRounds)
            {
                var options = new SubmitOptions { Round = round, Model = model };
                CaseForecasts.Submit(Paths.InRepository("examples/toy-hub"), id, options).Save();
            }
        }
    }

    private static string Row(Release release) =>
        Invariant($"{release.Location},{release.Date.Iso()},{release.AsOf.Iso()},{release.Admissions}");

    private static void Write(string name, string header, IEnumerable<string> rows)
    {
        string path = Paths.InRepository("examples/" + name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, string.Join('\n', [header, .. rows, ""]));
        Console.WriteLine($"Wrote examples/{name}.");
    }
}
