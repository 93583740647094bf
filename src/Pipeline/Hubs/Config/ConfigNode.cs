namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A value in a hub's JSON file that knows where it is, so that a fault in it takes one line.</summary>
internal readonly record struct ConfigNode(JsonElement Element, string File, string Place)
{
    /// <summary>Real configurations are well under a megabyte.</summary>
    private const int MostBytes = 50_000_000;

    private static readonly JsonDocumentOptions AsRReadsIt = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    /// <summary>Absent or null, which mean the same in a hub's files.</summary>
    public bool IsMissing => Element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public ConfigNode this[string name]
    {
        get
        {
            JsonElement child = default;
            if (Is(JsonValueKind.Object, "an object"))
            {
                Element.TryGetProperty(name, out child);
            }

            return new ConfigNode(child, File, Place.Length == 0 ? name : $"{Place}.{name}");
        }
    }

    public static ConfigNode Read(string path)
    {
        using var text = new StreamReader(new MemoryStream(InputSource.Open(path, MostBytes).Bytes));
        try
        {
            using var document = JsonDocument.Parse(text.ReadToEnd(), AsRReadsIt);
            return new ConfigNode(document.RootElement.Clone(), path, "");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}: line {error.LineNumber + 1} is not valid JSON. Fetch the hub again.");
        }
    }

    public static ConfigNode ReadIfPresent(string path) =>
        System.IO.File.Exists(path) ? Read(path) : new ConfigNode(default, path, "");

    public ConfigNode Needed() => IsMissing ? throw Fault("is missing") : this;

    public InputException Fault(string what) =>
        new($"{File}: {(Place.Length == 0 ? "the file" : Place)} {what}. Check the hub's configuration.");

    /// <summary>A list's items. R writes a list of one as the bare value, so that counts as a list too.</summary>
    public ConfigNode[] Items()
    {
        if (Element.ValueKind != JsonValueKind.Array)
        {
            return IsMissing ? [] : [this];
        }

        ConfigNode list = this;
        return
        [
            .. Element.EnumerateArray().Select((item, at) => new ConfigNode(item, list.File, $"{list.Place}[{at}]")),
        ];
    }

    public string[] Names() =>
        Is(JsonValueKind.Object, "an object")
            ? [.. Element.EnumerateObject().Select(pair => pair.Name).Distinct()]
            : [];

    public string? Text() => Is(JsonValueKind.String, "text") ? Element.GetString() : null;

    public double? Number() => Is(JsonValueKind.Number, "a number") ? Element.GetDouble() : null;

    public int? Whole()
    {
        if (Number() is not double number)
        {
            return null;
        }

        bool fits = double.IsInteger(number) && Math.Abs(number) <= int.MaxValue;
        return fits ? (int)number : throw Fault("must be a whole number");
    }

    public bool? Flag() =>
        Element.ValueKind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ when IsMissing => null,
            _ => throw Fault("must be true or false"),
        };

    /// <summary>The value as a CSV file must spell it. R, which the hubs use, writes 15 significant digits.</summary>
    public string Spelled() =>
        Element.ValueKind switch
        {
            JsonValueKind.String => Element.GetString()!,
            JsonValueKind.Number when Element.TryGetInt64(out long whole) => whole.ToString(
                CultureInfo.InvariantCulture
            ),
            JsonValueKind.Number => Element.GetDouble().ToString("g15", CultureInfo.InvariantCulture),
            JsonValueKind.True => "TRUE",
            JsonValueKind.False => "FALSE",
            _ when IsMissing => ListedValues.NotApplicable,
            _ => throw Fault("must be text or a number"),
        };

    public string[] SpelledItems() => [.. Items().Select(item => item.Spelled())];

    private bool Is(JsonValueKind kind, string description)
    {
        if (!IsMissing && Element.ValueKind != kind)
        {
            throw Fault($"must be {description}");
        }

        return !IsMissing;
    }
}
