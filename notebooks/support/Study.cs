using System.Globalization;
using System.Net;
using System.Text;
using FudanCcdc.Mechanistic;
using Microsoft.Data.Analysis;

/// <summary>A curve on a study's chart. Days whose value is not a number are left out.</summary>
internal sealed record Curve(string Label, IEnumerable<(DateTime Date, double Value)> Points, bool Dots = false)
{
    /// <summary>One column of a table against its dates.</summary>
    public static Curve Of(string label, DataFrame table, string column, string dateColumn = "date") =>
        new(label, table.Rows.Select(row => ((DateTime)row[dateColumn], row[column] as double? ?? double.NaN)));
}

/// <summary>A narrated page, made with the public API alone. Every method takes plain text and escapes it.</summary>
internal sealed class Study
{
    private const string Style =
        "body{font:16px/1.5 system-ui,sans-serif;max-width:72rem;margin:2rem auto;padding:0 1rem}"
        + "table{border-collapse:collapse}th,td{padding:.2rem .8rem;border-bottom:1px solid #ddd;text-align:right}"
        + "figure{display:inline-block;margin:.5rem 1rem .5rem 0}img{max-width:100%}"
        + "iframe{width:100%;height:46rem;border:1px solid #ddd}.warning{background:#fff3cd;padding:.5rem}";

    /// <summary>Okabe and Ito's colours, which readers with colour blindness can tell apart.</summary>
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    private readonly StringBuilder body = new();
    private readonly string path;

    private Study(string path) => this.path = Path.GetFullPath(path);

    /// <summary>The arguments are the inputs, each a path or URL, and then perhaps the page's path.</summary>
    public static int Run(string name, string title, string[] inputs, string[] arguments, Action<Study> write)
    {
        if (arguments.Length < inputs.Length || arguments.Length > inputs.Length + 1)
        {
            Console.Error.WriteLine($"usage: dotnet run notebooks/{name}.cs -- {string.Join(' ', inputs)} [PAGE.html]");
            return 2;
        }

        try
        {
            string path = arguments.ElementAtOrDefault(inputs.Length) ?? $"out/notebooks/{name}.html";
            var study = new Study(path);
            write(study);
            study.Save(title);
            Console.WriteLine($"Wrote {path}.");
            return 0;
        }
        catch (Exception error) when (error is InputException or ModelException or IOException)
        {
            Console.Error.WriteLine("error: " + error.Message);
            return error is IOException ? 1 : 2;
        }
    }

    /// <summary>A value as people read it: whole numbers from 100 up, and three digits below that.</summary>
    public static string Show(object? value) =>
        value switch
        {
            null or double.NaN => "–",
            double number when Math.Abs(number) >= 100 => number.ToString("N0", CultureInfo.InvariantCulture),
            double number => number.ToString("G3", CultureInfo.InvariantCulture),
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public void Heading(string text) => body.AppendLine(Element("h2", text));

    public void Text(string text) => body.AppendLine(Element("p", text));

    public void Warning(string text) => body.AppendLine(Element("p", text, " class=\"warning\""));

    public void Table(DataFrame table)
    {
        body.Append("<table>");
        AddRow("th", table.Columns.Select(column => column.Name));
        foreach (DataFrameRow row in table.Rows)
        {
            AddRow("td", row.Select(Show));
        }

        body.AppendLine("</table>");

        void AddRow(string tag, IEnumerable<string> cells) =>
            body.AppendLine("<tr>" + string.Concat(cells.Select(cell => Element(tag, cell))) + "</tr>");
    }

    /// <summary>The title and legend are set by the browser, since ScottPlot's font may lack ℓ and Chinese.</summary>
    public void Chart(string title, params IEnumerable<Curve> curves)
    {
        using var plot = new ScottPlot.Plot();
        var legend = new List<string>();
        foreach ((int index, Curve curve) in curves.Index())
        {
            string colour = Colours[index % Colours.Length];
            (DateTime Date, double Value)[] points = [.. curve.Points.Where(point => double.IsFinite(point.Value))];
            double[] days = [.. points.Select(point => point.Date.ToOADate())];
            double[] values = [.. points.Select(point => point.Value)];
            ScottPlot.Plottables.Scatter marks = plot.Add.Scatter(days, values, ScottPlot.Color.FromHex(colour));
            marks.LineWidth = curve.Dots ? 0 : 2;
            marks.MarkerSize = curve.Dots ? 5 : 0;
            string key = curve.Dots ? "●" : "━";
            legend.Add(Element("span", $"{key} {curve.Label}", $" style=\"color:{colour}\""));
        }

        var ticks = (ScottPlot.TickGenerators.DateTimeAutomatic)plot.Axes.DateTimeTicksBottom().TickGenerator;
        ticks.LabelFormatter = date => Show(date);
        string image = Convert.ToBase64String(plot.GetImageBytes(540, 300, ScottPlot.ImageFormat.Png));
        string caption = $"<figcaption>{Element("b", title)}<br>{string.Join(" &ensp; ", legend)}</figcaption>";
        string picture = $"<img alt=\"{WebUtility.HtmlEncode(title)}\" src=\"data:image/png;base64,{image}\">";
        body.AppendLine("<figure>" + caption + picture + "</figure>");
    }

    /// <summary>Saves a result in a folder beside the page, and shows the report.html that it wrote.</summary>
    /// <param name="name">The folder's name.</param>
    /// <param name="save">A result's <c>Save</c> method.</param>
    public void Report(string name, Action<string> save)
    {
        string files = Path.GetFileNameWithoutExtension(path) + "-files";
        save(Path.Combine(Path.GetDirectoryName(path)!, files, name));
        string address = $"{Uri.EscapeDataString(files)}/{Uri.EscapeDataString(name)}/report.html";
        body.AppendLine(Element("iframe", "", $" title=\"{WebUtility.HtmlEncode(name)}\" src=\"{address}\""));
        body.AppendLine("<p>" + Element("a", "Open this report", $" href=\"{address}\"") + "</p>");
    }

    private static string Element(string tag, string text, string attributes = "") =>
        $"<{tag}{attributes}>{WebUtility.HtmlEncode(text)}</{tag}>";

    private void Save(string title)
    {
        string page = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head><meta charset="utf-8">{Element("title", title)}<style>{Style}</style></head>
            <body>
            {Element("h1", title)}
            {body}</body>
            </html>

            """;

        // Renaming a finished draft means that an interrupted study never leaves half a page.
        string draft = path + ".tmp";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(draft, page);
        File.Move(draft, path, overwrite: true);
    }
}
