using System.Text.RegularExpressions;

namespace FudanCcdc.Cli.Tests.Commands;

public sealed partial class ReadingCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ARefusalEndsWithAWholeCommandThatWorks()
    {
        // It takes three flags: the system of weeks, the column and the row.
        IEnumerable<string> rows = Enumerable
            .Range(1, 20)
            .SelectMany(week =>
            {
                string[] groups =
                [
                    $"2024,{week},00-04,900,{3 + (week % 2)}",
                    $"2024,{week},00-17,900,{9 + (week % 4)}",
                ];
                return groups;
            });
        string file = scratch.Write(
            "it's a table.csv",
            string.Join('\n', rows.Prepend("year,week,age,beds in use,new admissions"))
        );
        Tool refused = Tool.Run($"data {file} --quiet");
        Assert.Equal(2, refused.Code);

        string command = refused.Errors.TrimEnd().Split("Try: fudan-ccdc ")[1];
        string[] words = [.. ShellWord().Matches(command).Select(word => Unquoted(word.Value))];
        Assert.Equal(
            ["data", file, "--quiet", "--weeks", "iso", "--count-column", "new admissions", "--where", "age=00-17"],
            words
        );
        Assert.Equal("10", Tool.Rows(Tool.RunArguments(words).Output)[0]["new_cases"]);

        static string Unquoted(string word) =>
            word.StartsWith('\'') ? word[1..^1].Replace(@"'\''", "'", StringComparison.Ordinal) : word;
    }

    [Fact]
    public void AThinGuessWarnsInAQuietRunUntilItsReadingIsSaved()
    {
        string file = scratch.Write(
            "wide.csv",
            "date,North,South\n"
                + string.Concat(
                    Enumerable
                        .Range(1, 28)
                        .Select(day => $"2024-02-{day:00},{20 + (day * 7 % 11)},{30 + (day * 5 % 13)}\n")
                )
        );
        Tool guessed = Tool.Succeeds($"data {file} --quiet --save-reading {scratch["r.json"]}");
        Assert.Contains("taken for locations", guessed.Errors);

        Tool saved = Tool.Succeeds($"data {file} --quiet --reading {scratch["r.json"]}");
        Assert.Equal((guessed.Output, ""), (saved.Output, saved.Errors));
        Tool.Succeeds(
            $"forecast {file} --reading {scratch["r.json"]} --location South --model flat --out {scratch["out"]}"
        );
        Tool.Refuses($"data {file} --reading {scratch["r.json"]} --counts weekly", "--reading settles");
        Tool.Refuses($"data {file} --save-reading {file}", "would replace");
    }

    [GeneratedRegex(@"(?:'[^']*'|\\'|[^\s'])+")]
    private static partial Regex ShellWord();
}
