using System.Text;
using Sylvan.Data.Csv;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads CSV and its kin cell by cell.</summary>
internal static partial class DelimitedText
{
    /// <summary>A longer row is a quote that was never closed.</summary>
    private const int LongestRow = 1 << 22;

    private const int BufferSize = 1 << 16;

    /// <summary>Enough to get well past any titles.</summary>
    private const int LinesSampled = 200;

    /// <summary>The true separator may be missing from titles and footnotes, which can still hold commas.</summary>
    private const double NearlyAsMany = 0.7;

    /// <summary>Commas come late because they also occur inside numbers and names.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static void Scan(byte[] bytes, Encoding encoding, IRowSink sink, char? separator = null)
    {
        Limits.Check(bytes.AsSpan().Count((byte)'\n'), Limits.Rows, "rows");
        string[] lines = FirstLines(bytes, encoding);
        if (lines.FirstOrDefault()?.TrimStart() is ['<' or '{', ..])
        {
            throw new InputException(
                "this is a web page or JSON, not a table. "
                    + "Give CSV, TSV, parquet or xlsx; for a URL, use the raw file's address."
            );
        }

        int rows = 0;
        try
        {
            var options = new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = separator ?? Separator(lines),
                BufferSize = BufferSize,
                MaxBufferSize = LongestRow,
            };
            sink.SeparatedBy(options.Delimiter.Value);
            using var text = new StreamReader(
                new MemoryStream(bytes),
                encoding,
                detectEncodingFromByteOrderMarks: true,
                BufferSize
            );
            for (int titles = separator is null ? BrokenTitles(lines, options.Delimiter.Value) : 0; titles > 0; rows++)
            {
                string title = text.ReadLine()!;
                titles -= title == "" ? 0 : 1;
                sink.Add(title);
                sink.EndRow();
            }

            using CsvDataReader csv = CsvDataReader.Create(text, options);
            while (!sink.IsFull && csv.Read())
            {
                for (int field = 0; field < csv.RowFieldCount; field++)
                {
                    sink.Add(csv.GetFieldSpan(field));
                }

                sink.EndRow();
                rows++;
            }
        }
        catch (Exception error)
            when (error is FormatException or CsvRecordTooLargeException or CsvConfigurationException)
        {
            throw new InputException(
                $"row {rows + 1} is not valid CSV: a quote is not closed or is followed by text, "
                    + "or the row is over 4 MB. Correct that row."
            );
        }
    }

    /// <summary>
    /// The lines under the header that <see cref="Scan"/> skips as comments, though they look like rows: they have as
    /// many separators as the line above, and a number or a date. Such a line may begin with a name like #1 Hospital.
    /// </summary>
    public static List<string> CommentedRows(byte[] bytes, Encoding encoding)
    {
        List<string> found = [];
        if (!bytes.AsSpan().Contains((byte)'#'))
        {
            return found;
        }

        char separator = Separator(FirstLines(bytes, encoding));
        string rowAbove = "";
        using var text = new StreamReader(new MemoryStream(bytes), encoding);
        while (text.ReadLine() is string line)
        {
            if (!line.StartsWith('#'))
            {
                rowAbove = line;
            }
            else if (SeparatorsIn(line) == SeparatorsIn(rowAbove) && line.Split(separator).Skip(1).Any(BeginsWithDigit))
            {
                found.Add(line);
            }
        }

        return found;

        int SeparatorsIn(string line) => OutsideQuotes(line).AsSpan().Count(separator);

        static bool BeginsWithDigit(string cell) => cell.TrimStart(' ', '"') is [>= '0' and <= '9', ..];
    }

    /// <summary>
    /// How many of the first lines to take whole: up to the last with a stray quote, of those above the first full row.
    /// </summary>
    private static int BrokenTitles(string[] lines, char separator)
    {
        int[] separators = Array.ConvertAll(lines, line => line.AsSpan().TrimEnd(separator).Count(separator));
        int usual = separators.CountBy(count => count).DefaultIfEmpty().MaxBy(pair => pair.Value).Key;
        int titles = separators.TakeWhile(count => count < usual).Count();
        bool quotesClose = lines.Take(titles).Sum(line => line.AsSpan().Count('"')) % 2 == 0;
        return 1
            + Array.FindLastIndex(lines[..titles], line =>
                line.Contains('"', StringComparison.Ordinal) && (!quotesClose || TextAfterQuote().IsMatch(line))
            );
    }

    [GeneratedRegex("""(?:^|[,;|\t])"[^"]*"[^",;|\t]""")]
    private static partial Regex TextAfterQuote();

    private static string[] FirstLines(byte[] bytes, Encoding encoding)
    {
        using var text = new StreamReader(new MemoryStream(bytes), encoding);
        var buffer = new char[Math.Min(bytes.Length, BufferSize)];
        var start = new string(buffer, 0, text.ReadBlock(buffer));
        return [.. start.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Take(LinesSampled)];
    }

    private static string OutsideQuotes(string line) =>
        string.Concat(line.Split('"').Where((_, piece) => piece % 2 == 0));

    /// <summary>The first separator that occurs, outside quotes, in nearly as many lines as any other does.</summary>
    private static char Separator(string[] lines)
    {
        string[] unquoted = Array.ConvertAll(lines, OutsideQuotes);
        int[] found = Array.ConvertAll(Separators, separator =>
            unquoted.Count(line => line.Contains(separator, StringComparison.Ordinal))
        );
        int most = found.Max();
        return most == 0 ? ' ' : Separators[Array.FindIndex(found, count => count >= NearlyAsMany * most)];
    }
}
