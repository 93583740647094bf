using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The data behind the table of locations, whose charts the browser draws when they are opened.</summary>
internal static class LocationData
{
    private const int Digits = 4;

    /// <summary>As JSON. Each row becomes text at once, since thousands as nodes take hundreds of MB.</summary>
    public static string Of(ForecastSummary run)
    {
        var words = new ForecastWords(run.Label, run.Horizon);
        var heading = new JsonObject
        {
            ["latest"] = words.Latest,
            ["next"] = words.Next,
            ["whole"] = run.Label.Measure == Measure.Count,
        };
        string[] rows = Cores.Map(run.Locations, location => Row(location, run).ToJsonString());
        IEnumerable<string> members = heading.Select(member => $"\"{member.Key}\":{member.Value!.ToJsonString()}");
        return $$"""{{{string.Join(',', members)}},"rows":[{{string.Join(',', rows)}}]}""";
    }

    private static JsonObject Row(LocationSummary location, ForecastSummary run)
    {
        var row = new JsonObject
        {
            ["name"] = location.Name,
            ["flags"] = Texts(location.Failure is null ? location.Flags : [$"failed: {location.Failure}"]),
        };
        if (location.Picture is not LocationPicture picture)
        {
            return row;
        }

        ContextViews? views = picture.Context is null ? null : new ContextViews(picture.Context, run.Label);
        Chart?[] charts =
        [
            ForecastCharts.Fan(location.Name, picture, run.Horizon, run.Label),
            views?.Seasons(),
            picture.Record is { Ends.Length: > 0 } record
                ? ForecastCharts.Record(record, run.Horizon, run.Label)
                : null,
            .. views?.Mechanism() ?? [],
        ];
        var words = new ForecastWords(run.Label, run.Horizon);
        row["latest"] = Brief(picture.Latest).ToJson();
        row["reported"] = ForecastWords.IsRevised(picture) ? Brief(picture.Reported).ToJson() : null;
        row["next"] = picture.Next.Select(Brief).ToJson();
        row["rise"] = Math.Round(picture.ChanceOfRise, 2).ToJson();
        row["trend"] = Math.Round(words.Change(picture), 3).ToJson();
        row["r"] = Math.Round(picture.Reproduction.Mean, 2).ToJson();
        row["chain"] = picture.NewChain;
        row["texts"] = Texts([
            words.Outlook(picture),
            .. new SeasonWords(run).Of(location.Answers),
            words.Moves(picture),
            ForecastWords.Record(picture.Record is null ? [] : [picture.Record]),
            views?.InWords(),
        ]);
        row["charts"] = new JsonArray([.. charts.OfType<Chart>().Select(Describe)]);
        return row;
    }

    private static JsonArray Texts(IEnumerable<string?> texts) =>
        [.. texts.OfType<string>().Select(text => JsonValue.Create(text))];

    private static JsonObject Describe(Chart chart) =>
        new()
        {
            ["title"] = chart.Title,
            ["axis"] = chart.YLabel,
            ["range"] = chart.YRange is (double low, double high) ? new[] { low, high }.Select(Brief).ToJson() : null,
            ["layers"] = new JsonArray([.. chart.Layers.Where(layer => layer.Y.Any(double.IsFinite)).Select(Describe)]),
        };

    /// <summary>The order of the fields is that which chart.js reads. Days are counted from 1970.</summary>
    private static JsonArray Describe(Layer layer)
    {
        double epoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;
        double step = layer.X.Length > 1 ? layer.X[1] - layer.X[0] : 0;
        bool isRegular = layer.X.Index().All(x => x.Item == layer.X[0] + (x.Index * step));
        JsonNode days = isRegular
            ? new JsonObject { ["first"] = layer.X[0] - epoch, ["step"] = step }
            : layer.X.Select(x => x - epoch).ToJson();
        return new JsonArray(
            layer.Mark.ToString(),
            layer.Label,
            layer.Colour,
            layer.Opacity,
            days,
            layer.Y.Select(Brief).ToJson(),
            layer.Top?.Select(Brief).ToJson()
        );
    }

    /// <summary>Whole numbers from 1,000 up, and four digits below that.</summary>
    private static double Brief(double value)
    {
        bool hasDigits = double.IsFinite(value) && value != 0;
        return hasDigits
            ? Math.Round(value, Math.Clamp(Digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 15))
            : value;
    }
}
