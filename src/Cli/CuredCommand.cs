using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli;

/// <summary>The command that a user gave, with the flags that a refused file turned out to need.</summary>
internal static class CuredCommand
{
    /// <summary>These files are read with no input flags.</summary>
    private static readonly string[] Unflagged = ["--truth", "--train-data", "--signal"];

    private static readonly string[] Repeatable = ["--where", "--sum-over", "--missing", "--signal-column"];

    public static string Of(string[] arguments, string file, IReadOnlyList<Remedy> flags)
    {
        List<string> words =
        [
            .. arguments.SelectMany(word =>
                word.StartsWith("--", StringComparison.Ordinal) ? word.Split('=', 2) : [word]
            ),
        ];
        bool isMain = words
            .Index()
            .Any(word => word.Item == file && !Unflagged.Contains(words.ElementAtOrDefault(word.Index - 1)));
        if ((words.Contains("compare") || words.Contains("--signal")) && !isMain)
        {
            if (words.Contains("--signal") && flags is [{ Flag: "--count-column" } column])
            {
                return $"Try: {Spelt(words, [column with { Flag = "--signal-column" }])}";
            }

            return $"It takes no flags here, so convert it first: {Spelt(["data", file], flags)} > plain.csv";
        }

        return $"Try: {Spelt(words, flags)}";
    }

    private static string Spelt(List<string> words, IReadOnlyList<Remedy> flags)
    {
        foreach (Remedy remedy in flags)
        {
            if (!Repeatable.Contains(remedy.Flag) && words.IndexOf(remedy.Flag) is >= 0 and int given)
            {
                words.RemoveRange(given, 2);
            }

            // Nothing after a bare -- is a flag.
            int endOfFlags = words.Contains("--") ? words.IndexOf("--") : words.Count;
            words.InsertRange(endOfFlags, [remedy.Flag, remedy.Value]);
        }

        return string.Join(' ', words.Select(word => Quoted(word, OperatingSystem.IsWindows())).Prepend("fudan-ccdc"));
    }

    /// <summary>
    /// For a POSIX shell, or on Windows for PowerShell, since a file's own text must not run as a part of the command.
    /// </summary>
    internal static string Quoted(string word, bool isForWindows)
    {
        string plain = isForWindows ? @"-_./=+:\" : "-_./=+:,";
        if (
            word != ""
            && word.All(letter => char.IsLetterOrDigit(letter) || plain.Contains(letter, StringComparison.Ordinal))
        )
        {
            return word;
        }

        // PowerShell takes curly quotes for straight ones, and each is escaped by doubling.
        IEnumerable<string> letters = isForWindows
            ? word.Select(letter => new string(letter, "'‘’‚‛".Contains(letter, StringComparison.Ordinal) ? 2 : 1))
            : word.Select(letter => letter == '\'' ? @"'\''" : letter.ToString());
        return $"'{string.Concat(letters)}'";
    }
}
