using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The data behind the table of locations, whose charts the browser draws when they are opened.</summary>
internal static class LocationData
{
    private const int Digits = 4;

    /// <summary>As JSON. Each row becomes text at once, since thousands as nodes take hundreds of MB.</summary>
    public static string Of(ForecastSummary run)
    {
        var words = new ForecastWords(run);
        var heading = new JsonObject { ["latest"] = words.Latest, ["next"] = words.Next };
        ILookup<string, Division> divisions = run.Divisions.ToLookup(division => division.Whole);
        string[] rows = Cores.Map(run.Locations, location =>
            Row(location, run, divisions[location.Name]).ToJsonString()
        );
        IEnumerable<string> members = heading.Select(member => $"\"{member.Key}\":{member.Value!.ToJsonString()}");
        return string.Concat("{", string.Join(',', members), ",\"rows\":[", string.Join(',', rows), "]}");
    }

    private static JsonObject Row(LocationSummary location, ForecastSummary run, IEnumerable<Division> divisions)
    {
        var row = new JsonObject
        {
            ["name"] = location.Name,
            ["flags"] = Texts(location.Failure is null ? location.Flags : [$"failed: {location.Failure}"]),
        };
        if (divisions.Any())
        {
            row["parts"] = divisions
                .Select(division => new JsonArray(JsonValue.Create(division.Key), Texts(division.Parts)))
                .ToJson();
        }

        if (location.Picture is not LocationPicture picture)
        {
            return row;
        }

        var words = new ForecastWords(run);
        AddCells(row, picture, words);

        TransmissionViews? views = picture.Context is null
            ? null
            : new TransmissionViews(picture.Context, picture.Reproduction, run.Label);
        Chart?[] charts =
        [
            ForecastCharts.Fan(location.Name, location, run.Horizon, run.Label),
            BedViews.Of(run, location)?.Draw(),
            SeasonChart.Of("The season over earlier ones", run, location),
            picture.Record is { Ends.Length: > 0 } record
                ? ForecastCharts.Record(record, run.Horizon, run.Label)
                : null,
            .. views?.Charts() ?? [],
        ];
        row["chain"] = picture.NewChain;
        row["texts"] = Texts([
            words.Outlook(picture),
            .. new Findings(run, location).OfSeason().Select(finding => finding.ToString()),
            words.Moves(picture),
            ForecastWords.Record(picture.Record is null ? [] : [picture.Record]),
            views?.InWords(),
        ]);
        row["charts"] = charts.OfType<Chart>().Select(Describe).ToJson();
        return row;
    }

    /// <summary>
    /// Each is a number to sort by, its text, and any small print. The browser rounds nothing, so it shows what the
    /// terminal does.
    /// </summary>
    private static void AddCells(JsonObject row, LocationPicture picture, ForecastWords words)
    {
        ValueLabel label = words.Label;
        string? reported = ForecastWords.IsRevised(picture) ? $"({label.Number(picture.Reported)} reported)" : null;
        double next = picture.Next[ForecastWords.Median];
        double change = words.Change(picture);
        row["latest"] = Cell(picture.Latest, label.Number(picture.Latest), reported);
        row["next"] = Cell(next, label.Number(next), $"({words.Interval(picture.Next, ForecastWords.Low95)})");
        row["rise"] = Cell(picture.ChanceOfRise, picture.ChanceOfRise.Percent());
        row["trend"] = Cell(change, words.Trend(picture));
        row["heading"] = Math.Abs(change) > ForecastWords.NotableChange ? Math.Sign(change) : 0;
        row["r"] = picture.FirmReproduction is { Median: double now } ? Cell(now, now.Fixed(2)) : null;
        row["level"] = picture.Intensity.NameOf(picture.Latest) is string level
            ? Cell(Array.IndexOf(Intensity.Names, level), level)
            : null;

        static JsonArray? Cell(double key, string text, string? smallPrint = null) =>
            double.IsFinite(key) ? new JsonArray(Brief(key), text, smallPrint) : null;
    }

    private static JsonArray Texts(IEnumerable<string?> texts) =>
        texts.OfType<string>().Select(text => JsonValue.Create(text)).ToJson();

    private static JsonObject Describe(Chart chart) =>
        new()
        {
            ["title"] = chart.Title,
            ["axis"] = chart.YLabel,
            ["range"] = chart.YRange is (double low, double high) ? new[] { low, high }.Select(Brief).ToJson() : null,
            ["rules"] = chart
                .Rules.Select(rule => new JsonArray(Brief(rule.Value), rule.Label, rule.Colour, rule.IsOnLeft))
                .ToJson(),
            ["layers"] = chart.Layers.Where(layer => layer.Y.Any(double.IsFinite)).Select(Describe).ToJson(),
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
