using System.Buffers;

namespace FudanCcdc.Pipeline.Support;

/// <summary>
/// Writes the CSV that every command puts out: commas, line feeds, ISO dates and an empty cell for a missing number.
/// </summary>
internal static class CsvWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void Row(this TextWriter writer, params ReadOnlySpan<object?> cells)
    {
        Span<char> digits = stackalloc char[ShortDecimals.LongestText];
        for (int i = 0; i < cells.Length; i++)
        {
            writer.Write(i == 0 ? "" : ",");
            if (cells[i] is double rounded && ShortDecimals.TrySpell(rounded, digits, out int length))
            {
                writer.Write(digits[..length]);
                continue;
            }

            writer.Write(
                cells[i] switch
                {
                    null => "",
                    string text => Text(text),
                    double number => number.Exact(),
                    DateOnly date => date.Iso(),
                    bool flag => flag ? "true" : "false",
                    object other => Convert.ToString(other, System.Globalization.CultureInfo.InvariantCulture),
                }
            );
        }

        writer.Write('\n');
    }

    /// <summary>A spreadsheet would run text that starts like a formula, so it gets a leading apostrophe.</summary>
    public static string Text(string text) => Quoted(StartsFormula(text) ? "'" + text : text);

    /// <summary>A row that began with a bare # would be read back as a comment.</summary>
    public static string Quoted(string text) =>
        text.StartsWith('#') || text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;

    /// <summary>Takes that apostrophe off again, so that names survive a round trip.</summary>
    public static string Restore(string text) => text is ['\'', ..] && StartsFormula(text.AsSpan(1)) ? text[1..] : text;

    private static bool StartsFormula(ReadOnlySpan<char> text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '＝' or '＋' or '－' or '＠', ..];
}
