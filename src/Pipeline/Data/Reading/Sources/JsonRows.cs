using System.Runtime.InteropServices;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Reads a JSON array of records as a table, with a column for each key that any record has.</summary>
internal static class JsonRows
{
    /// <summary>By how it opens. A title in brackets or a header in braces is no JSON.</summary>
    public static bool IsJson(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> text = bytes[MarkLength(bytes)..].TrimStart(" \t\r\n"u8);
        if (text.IsEmpty)
        {
            return false;
        }

        ReadOnlySpan<byte> inside = text[1..].TrimStart(" \t\r\n"u8);
        return (text[0] == '[' && inside is [(byte)'{' or (byte)'[' or (byte)']', ..])
            || (text[0] == '{' && inside is [(byte)'"' or (byte)'}', ..]);
    }

    public static int Count(byte[] bytes)
    {
        using JsonDocument document = Parse(bytes);
        return RecordsOf(document).Count();
    }

    /// <summary>Whether two arrays' first records share a key, or one has none. A complaint in place of a page does not.</summary>
    public static bool AreAlike(byte[] one, byte[] other)
    {
        (string[] own, string[] others) = (KeysOf(one), KeysOf(other));
        return own.Length == 0 || others.Length == 0 || own.Intersect(others).Any();

        static string[] KeysOf(byte[] array)
        {
            using JsonDocument document = Parse(array);
            return [.. RecordsOf(document).Take(1).SelectMany(record => CellsOf(record)).Select(cell => cell.Key)];
        }
    }

    /// <summary>One array of the records of several.</summary>
    public static byte[] Joined(IEnumerable<byte[]> arrays)
    {
        using var joined = new MemoryStream();
        using (var writer = new Utf8JsonWriter(joined))
        {
            writer.WriteStartArray();
            foreach (byte[] array in arrays)
            {
                using JsonDocument document = Parse(array);
                foreach (JsonElement record in RecordsOf(document))
                {
                    writer.WriteRawValue(JsonMarshal.GetRawUtf8Value(record), skipInputValidation: true);
                }
            }

            writer.WriteEndArray();
        }

        return joined.ToArray();
    }

    public static void Scan(byte[] bytes, IRowSink sink)
    {
        using JsonDocument document = Parse(bytes);
        string[] keys =
        [
            .. RecordsOf(document).SelectMany(record => CellsOf(record)).Select(cell => cell.Key).Distinct(),
        ];
        AddRow(keys);
        foreach (JsonElement record in RecordsOf(document).TakeWhile(_ => !sink.IsFull))
        {
            ILookup<string, string> cells = CellsOf(record).ToLookup(cell => cell.Key, cell => cell.Text);
            AddRow(keys.Select(key => cells[key].LastOrDefault("")));
        }

        void AddRow(IEnumerable<string> texts)
        {
            foreach (string text in texts)
            {
                sink.Add(text);
            }

            sink.EndRow();
        }
    }

    private static int MarkLength(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(System.Text.Encoding.UTF8.Preamble) ? System.Text.Encoding.UTF8.Preamble.Length : 0;

    private static JsonDocument Parse(byte[] bytes)
    {
        try
        {
            return System.Text.Unicode.Utf8.IsValid(bytes)
                ? JsonDocument.Parse(bytes.AsMemory(MarkLength(bytes)))
                : throw new InputException("it is JSON, but not in UTF-8. Save it so.");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"it is JSON that breaks off on line {error.LineNumber + 1}. Check that it is whole, and is one array."
            );
        }
    }

    /// <summary>Records inside an object are refused, since that may be one page of many.</summary>
    private static JsonElement.ArrayEnumerator RecordsOf(JsonDocument document)
    {
        JsonElement root = document.RootElement;
        bool areRecords =
            root.ValueKind == JsonValueKind.Array
            && root.EnumerateArray().All(record => record.ValueKind == JsonValueKind.Object);
        return areRecords
            ? root.EnumerateArray()
            : throw new InputException(
                "it is JSON, but not an array of records. Give that array alone, or a CSV file."
            );
    }

    /// <summary>A record inside a record gives keys such as place.name.</summary>
    private static IEnumerable<(string Key, string Text)> CellsOf(JsonElement record, string prefix = "") =>
        record
            .EnumerateObject()
            .SelectMany(member =>
                member.Value.ValueKind switch
                {
                    JsonValueKind.Object => CellsOf(member.Value, $"{prefix}{member.Name}."),
                    _ => [(prefix + member.Name, member.Value.ToString())],
                }
            );
}
