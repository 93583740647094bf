namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>
/// How a table was read: each column's role, the period, the measure, the filters and what is summed. Given as
/// <see cref="ReadOptions.Saved"/>, it reads later files in the same way, and refuses one that no longer fits.
/// </summary>
public sealed class TableReading
{
    private const int MostBytes = 50_000_000;

    internal TableReading(ReadingData data, string name = "the saved reading")
    {
        Data = data;
        Name = name;
    }

    internal ReadingData Data { get; }

    /// <summary>For messages.</summary>
    internal string Name { get; }

    /// <summary>Opens a reading that was saved, and perhaps edited.</summary>
    /// <param name="path">The JSON file.</param>
    /// <exception cref="InputException">It is no reading, or one of a later version.</exception>
    public static TableReading Open(string path)
    {
        byte[] bytes = InputSource.Open(path, MostBytes).Bytes;
        using var text = new StreamReader(new MemoryStream(bytes));
        return new TableReading(SheetFile.Blame(path, () => Parse(text.ReadToEnd())), path);
    }

    /// <summary>Writes it as JSON, for a person to check or edit.</summary>
    /// <param name="path">The file.</param>
    public void Save(string path) => WholeFile.WriteText(path, writer => writer.Write(ToString()));

    /// <summary>The JSON that <see cref="Save"/> writes.</summary>
    public override string ToString() =>
        JsonSerializer.SerializeToNode(Data, ReadingJson.Default.ReadingData)!.ToText();

    private static ReadingData Parse(string text)
    {
        const string WayOut = "Correct it, or save it again with data FILE --save-reading.";
        try
        {
            var version = (JsonNode.Parse(text) as JsonObject)?["format_version"] as JsonValue;
            if (version is null || !version.TryGetValue(out int number) || number < 1)
            {
                throw new InputException($"it has no format_version, so it is no reading. {WayOut}");
            }

            if (number > ReadingData.CurrentVersion)
            {
                throw new InputException($"it is a reading of format {number}, which needs a later release.");
            }

            ReadingData data = JsonSerializer.Deserialize(text, ReadingJson.Default.ReadingData)!;
            bool isWhole = data.LineList is null
                ? data is { Layout: not null, Meaning: not null }
                : data.Layout is null;
            return isWhole && !HasNull(JsonNode.Parse(text), mayBeNull: false)
                ? data
                : throw new InputException(
                    $"it needs either a line_list, or a layout and a meaning, with no null in a list. {WayOut}"
                );
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            string place = error is JsonException json
                ? $"line {json.LineNumber + 1} ({json.Path ?? "$"})"
                : "a key that is given twice";
            throw new InputException(
                $"{place} is not valid JSON, lacks a key, or has a key or value that a reading cannot. {WayOut}"
            );
        }
    }

    /// <summary>The serializer checks a record's own members, but not what its lists and maps hold.</summary>
    private static bool HasNull(JsonNode? node, bool mayBeNull) =>
        node switch
        {
            JsonArray list => list.Any(item => HasNull(item, mayBeNull: false)),
            JsonObject members => members.Any(member => HasNull(member.Value, !IsMap(members))),
            _ => node is null && !mayBeNull,
        };

    private static bool IsMap(JsonObject members) =>
        members.Parent is JsonObject
        && members.GetPropertyName() is "where" or "subject" or "totals" or "exceptions" or "groups";
}
