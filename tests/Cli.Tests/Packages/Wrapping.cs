namespace FudanCcdc.Cli.Tests.Packages;

/// <summary>Fills lines of generated code.</summary>
internal static class Wrapping
{
    /// <summary>R CMD check complains of wider usage.</summary>
    public const int HelpPageWidth = 88;

    private const int CodeWidth = 120;

    public static string List(IEnumerable<string> items, int indent, int width = CodeWidth) =>
        Words(items.Select(item => item + ","), indent, hanging: 0, width).TrimEnd(',');

    public static string Words(IEnumerable<string> words, int indent, int hanging, int width = CodeWidth)
    {
        List<string> lines = [];
        foreach (string word in words)
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(new string(' ', lines.Count == 0 ? indent : indent + hanging) + word);
            }
        }

        return string.Join('\n', lines);
    }
}
