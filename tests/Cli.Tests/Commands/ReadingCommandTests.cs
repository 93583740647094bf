using System.Text.RegularExpressions;

namespace FudanCcdc.Cli.Tests.Commands;

public sealed partial class ReadingCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ARowThatBeginsLikeACommentIsWarnedOfUnlessQuoted()
    {
        const string Table =
            "# Made 2024, by us, today\nlocation,date,new_cases\n#adm1,#date,#affected\nA,2024-01-01,5\nA,2024-01-02,3\n";
        string bare = scratch.Write("bare.csv", Table + "#1 Hospital,2024-01-01,7\n");
        string quoted = scratch.Write("quoted.csv", Table + "\"#1 Hospital\",2024-01-01,7\n");

        Tool whole = Tool.Succeeds($"data {quoted} --quiet");
        Tool readBack = Tool.Succeeds($"data {scratch.Write("again.csv", whole.Output)}");

        Assert.Contains("1 row that began with # went unread", Tool.Succeeds($"data {bare} --quiet").Errors);
        Assert.DoesNotContain("went unread", whole.Errors);
        Assert.Equal("7", Tool.Rows(readBack.Output).Single(row => row["location"] == "#1 Hospital")["new_cases"]);
    }

    [Theory]
    [InlineData("--absent=unknown", "'age' were added up. Give --by location --by age to")]
    [InlineData("--by=age", "'location' were added up. Give --by age --by location to")]
    [InlineData("--by=location", "'age' were added up")]
    [InlineData("--sum-over=sex", "'age' were added up")]
    public void EachSumThatWasNotAskedForIsNoted(string flag, string note)
    {
        IEnumerable<string> rows =
            from place in "AB"
            from age in (string[])["0-4", "5+"]
            from sex in "FM"
            from day in Enumerable.Range(10, 20)
            select $"{place},{age},{sex},2024-01-{day},{10 + ((day * (place + sex + age.Length)) % 7)}";
        string file = scratch.Write("parts.csv", string.Join('\n', rows.Prepend("location,age,sex,date,new_cases")));

        string notes = Tool.Succeeds($"data {file} {flag}").Errors;

        Assert.Contains(note, notes);
        Assert.Equal(flag != "--sum-over=sex", notes.Contains("'sex' were added up", StringComparison.Ordinal));
    }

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
