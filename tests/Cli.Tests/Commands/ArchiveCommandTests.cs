using FudanCcdc.Cli.Tests.Commands.Submitting;

namespace FudanCcdc.Cli.Tests.Commands;

public sealed class ArchiveCommandTests : IDisposable
{
    private const int Releases = 12;

    private static readonly DateOnly First = new(2025, 10, 1);

    private readonly Scratch scratch = new();

    private string Archive => scratch["vintages.csv"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ATableAnArchiveAndAFolderGiveOneForecast()
    {
        // Releases are archived out of order, twice over, and at once.
        Parallel.ForEach(
            Enumerable
                .Range(0, 2 * Releases)
                .Select(turn => 5 * turn % Releases)
                .ToArray()
                .Select(release => (File: Snapshot(release), Day: Day(release)))
                .ToArray(),
            release => Tool.Succeeds($"archive {release.File} --out {Archive} --as-of {release.Day}")
        );
        string table = scratch.Write(
            "table.csv",
            "location,date,cases,as_of\n"
                + string.Concat(
                    Enumerable
                        .Range(0, Releases)
                        .SelectMany(release => Rows(release).Select(row => $"{row},{Day(release)}\n"))
                )
        );
        string[] forecasts = [.. ((string[])[table, Archive, scratch["folder"]]).Select(Forecast)];
        Assert.Equal([forecasts[0], forecasts[0]], forecasts[1..]);
        Assert.Equal(2 * (30 + (2 * (Releases - 1))), Tool.RowsOf(Archive).Length);

        Dictionary<string, string> status = Tool.RowsOf(scratch["out/status.csv"])[0];
        Assert.Equal(600, Tool.Number(status["latest_reported"]), 30.0);
        Assert.Equal(1000, Tool.Number(status["latest_week"]), 50.0);
        Assert.Equal(1, Tool.Number(status["rt"]), 0.1);
    }

    [Fact]
    public void FormatOneTakesANewReleaseAndKeepsAllThatItHeld()
    {
        string[] before = File.ReadAllLines(Paths.InRepository("tests/Pipeline.Tests/Fixtures/format-1-archive.csv"));
        File.WriteAllLines(Archive, before);
        string release = scratch.Write(
            "new.csv",
            "location,date,weekly_cases\n01,2025-01-04,12\n01,2025-01-18,31\n01,2025-01-25,9\n"
        );
        Tool.Succeeds($"archive {release} --out {Archive} --as-of 2025-01-29");
        Assert.Equal(
            ["01,2025-01-18,2025-01-29,31", "01,2025-01-25,2025-01-29,9"],
            File.ReadAllLines(Archive).Except(before)
        );
        Assert.Empty(before.Except(File.ReadAllLines(Archive)));
    }

    [Fact]
    public void AFolderKeepsItsDatesAndAStaleDownloadChangesNothing()
    {
        string[] files = [.. Enumerable.Range(0, 4).Select(Snapshot)];
        Tool.Succeeds($"archive {scratch["folder"]} --out {Archive}");
        string before = File.ReadAllText(Archive);
        Assert.Equal(
            Enumerable.Range(0, 4).Select(Day),
            Tool.Rows(before).Select(row => row["as_of"]).Distinct().Order()
        );
        Assert.Contains(
            "copy of an earlier release",
            Tool.Succeeds($"archive {files[2]} --out {Archive} --as-of {Day(4)}").Errors
        );
        Assert.Equal(before, File.ReadAllText(Archive));
    }

    [Fact]
    public void ASecondVersionOfOneDayLosesNothing()
    {
        Tool.Succeeds($"archive {Snapshot(0)} --out {Archive} --as-of {Day(1)}");
        Assert.Contains(
            "The new ones stand",
            Tool.Succeeds($"archive {Snapshot(1)} --out {Archive} --as-of {Day(1)}").Errors
        );
        Assert.Equal(
            2,
            Tool.RowsOf(Assert.Single(Directory.GetFiles(scratch.Folder, "vintages.replaced-*.csv"))).Length
        );
    }

    [Theory]
    [InlineData("date,cases,note\n2025-01-04,3,mine\n", "no archive")]
    [InlineData("location,date,as_of,weekly_rate\nA,2025-01-04,2025-01-08,0.3\n", "do not match")]
    [InlineData("location,date,as_of,weekly_cases\nA,2025-01-05,2025-01-08,3\n", "do not match")]
    [InlineData("location,date,as_of,weekly_cases\nA,2025-01-04,soon,3\n", "row 2")]
    [InlineData("", "emptied")]
    [InlineData("location,date,as_of,weekly_cases\nA,2025-01-04,2025-01-08,3", "cut short")]
    public void AnotherKindOfFileIsLeftAsItIs(string text, string because)
    {
        File.WriteAllText(Archive, text);
        Tool.Refuses($"archive {Snapshot(0)} --out {Archive}", because);
        Assert.Equal(text, File.ReadAllText(Archive));
    }

    [Fact]
    public void AFolderOfTwoTablesOrAReleaseFromBeforeItsRowsIsRefused()
    {
        Tool.Refuses($"archive {Snapshot(5)} --out {Archive} --as-of {Day(0)}", "was not published on");
        File.Copy(Snapshot(5), scratch["folder/deaths_20251105.csv"]);
        Tool.Refuses($"data {scratch["folder"]}", "a folder of its own");
    }

    [Fact]
    public void FormatTwoKeepsItsPopulations()
    {
        string[] before = File.ReadAllLines(Paths.InRepository("tests/Pipeline.Tests/Fixtures/format-2-archive.csv"));
        File.WriteAllLines(Archive, before);
        string release = scratch.Write(
            "new.csv",
            "location,date,weekly_cases\n01,2025-01-11,14\n01,2025-01-18,12\n01,2025-01-25,9\n"
        );

        Tool.Succeeds($"archive {release} --out {Archive} --as-of 2025-01-29");

        Assert.Equal(["01,2025-01-25,2025-01-29,9,5000"], File.ReadAllLines(Archive).Except(before));
        Assert.Empty(before.Except(File.ReadAllLines(Archive)));
    }

    [Theory]
    [InlineData("a", "A")]
    [InlineData("Avalon", "Avalon")]
    public void APlaceUnderANewNameIsNotDoubled(string given, string kept)
    {
        Tool.Succeeds($"archive {Snapshot(0)} --out {Archive} --as-of {Day(0)}");
        string renamed = scratch.Write(
            "renamed.csv",
            File.ReadAllText(Snapshot(1)).Replace("A,", given + ",", StringComparison.Ordinal)
        );

        Tool.Succeeds($"archive {renamed} --out {Archive} --as-of {Day(1)}");

        Assert.Equal([kept, "B"], Tool.RowsOf(Archive).Select(row => row["location"]).Distinct());
        Assert.Equal(2 * 32, Tool.RowsOf(Archive).Length);
    }

    [Fact]
    public void AdmissionsKeepTheirNameAndTakeNoDeaths()
    {
        string Release(string header) =>
            scratch.Write("release.csv", $"location,date,{header}\n" + string.Join('\n', Rows(0)));

        Tool.Succeeds($"archive {Release("hospital_admissions")} --out {Archive} --as-of {Day(0)}");

        Assert.Equal("location,date,as_of,weekly_admissions", File.ReadLines(Archive).First());
        Assert.Equal("", Tool.Succeeds($"data {Archive} --quiet").Errors);
        Tool.Refuses($"archive {Release("deaths")} --out {Archive} --as-of {Day(1)}", "weekly deaths");
    }

    [Fact]
    public void UnfinishedWeeksAreKeptOut()
    {
        Tool.Succeeds($"archive {Snapshot(0)} --out {Archive} --as-of {Day(0)} --drop-last 14");
        Assert.Equal(2 * 28, Tool.RowsOf(Archive).Length);
    }

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void AnArchiveBehindALinkStaysThereAndStaysPrivate()
    {
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Tool.Succeeds($"archive {Snapshot(0)} --out {Archive} --as-of {Day(0)}");
        File.SetUnixFileMode(Archive, OwnerOnly);
        File.CreateSymbolicLink(scratch["link.csv"], "vintages.csv");

        Tool.Succeeds($"archive {Snapshot(1)} --out {scratch["link.csv"]} --as-of {Day(1)}");

        Assert.Equal(2 * 32, Tool.RowsOf(Archive).Length);
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(Archive));
    }

    private static string Day(int release) => MadeUpHub.Iso(First.AddDays(7 * release));

    /// <summary>Two places of about 1,000 a week, whose newest week is 60 % in.</summary>
    private static IEnumerable<string> Rows(int release) =>
        from place in "AB"
        from week in Enumerable.Range(-29, 30 + release)
        let count = 1000 + ((week + 30) * 37 % 23)
        select $"{place},{MadeUpHub.Iso(First.AddDays((7 * week) - 4))},{(week == release ? count * 6 / 10 : count)}";

    private string Snapshot(int release)
    {
        Directory.CreateDirectory(scratch["folder"]);
        return scratch.Write(
            $"folder/cases_{Day(release)}.csv",
            "location,date,cases\n" + string.Join('\n', Rows(release))
        );
    }

    private string Forecast(string source)
    {
        Tool.Succeeds(
            $"forecast {source} --out {scratch["out"]} --track-record 0 --reference-date {Day(Releases - 1)}"
        );
        return File.ReadAllText(scratch["out/forecast.csv"]) + File.ReadAllText(scratch["out/nowcast.csv"]);
    }
}
