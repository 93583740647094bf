using System.Text;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>One self-contained HTML page. Every method takes plain text and escapes it.</summary>
internal sealed partial class Page(string title)
{
    /// <summary>The page may use only what it holds: the browser fetches nothing for it.</summary>
    private const string SecurityPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

    private readonly StringBuilder body = new();
    private readonly List<string> scripts = ["save.js"];
    private int charts;

    public Page Heading(string text) => Element("h2", "", text);

    public Page Lead(string text) => Element("p", " class=\"lead\"", text);

    public Page Text(string text) => Element("p", "", text);

    public Page Note(string text) => Element("p", " class=\"note\"", text);

    public Page Warning(string text) => Element("p", " class=\"warning\"", text);

    public Page Charts(params IEnumerable<Chart> figures)
    {
        body.Append("<div class=\"charts\">\n");
        foreach (Chart chart in figures)
        {
            AddFigure(chart);
        }

        body.Append("</div>\n");
        return this;
    }

    /// <summary>A row of tiles that says what has changed since an earlier run.</summary>
    public Page Changes(string heading, IEnumerable<Finding> findings)
    {
        body.Append("<section class=\"changes\">").Append(Unbroken("h2", heading));
        AddTiles(findings);
        body.Append("</section>\n");
        return this;
    }

    /// <summary>A chart with a tile for each finding beside it, or two charts over the tiles. The watchlists come last.</summary>
    public Page Briefing(Chart[] figures, IEnumerable<Finding> findings, IEnumerable<Watchlist> watchlists)
    {
        body.Append(figures.Length > 1 ? "<section class=\"briefing outbreak\">\n" : "<section class=\"briefing\">\n");
        Array.ForEach(figures, AddFigure);
        AddTiles(findings);
        body.Append("<div class=\"watch\">");
        foreach (Watchlist list in watchlists)
        {
            body.Append("<div>").Append(Tagged("h2", "", list.Title)).Append("<ul>");
            foreach ((string name, string reason) in list.Entries)
            {
                body.Append("<li>")
                    .Append(Tagged("strong", "", name))
                    .Append(Unbroken("span", ": " + reason))
                    .Append("</li>");
            }

            body.Append(list.Rest == "" ? "" : Tagged("li", "", list.Rest)).Append("</ul></div>\n");
        }

        body.Append("</div>\n</section>\n");
        return this;
    }

    /// <summary>
    /// The sortable table of locations. The default JSON encoder escapes &lt;, so a name cannot close the script
    /// element.
    /// </summary>
    public Page Locations(string json)
    {
        body.Append(
            "<div id=\"locations\"><p>This table needs JavaScript. "
                + "status.csv and forecast.csv hold the same figures.</p></div>\n"
        );
        body.Append("<script type=\"application/json\" id=\"location-data\">").Append(json).Append("</script>\n");
        scripts.AddRange("chart.js", "locations.js");
        return this;
    }

    /// <summary>The style is a class of report.css.</summary>
    public Page Table(TextTable table, string style = "")
    {
        string[] kinds = [.. table.Headers.Select((_, column) => table.IsNumeric(column) ? " class=\"number\"" : "")];
        body.Append("<div class=\"")
            .Append(("scroll " + style).TrimEnd())
            .Append("\"><table><thead>")
            .Append(Row("th", table.Headers))
            .Append("</thead><tbody>\n");
        body.AppendJoin('\n', table.Rows.Select(row => Row("td", row))).Append("</tbody></table></div>\n");
        return this;

        string Row(string tag, IEnumerable<string> cells)
        {
            IEnumerable<string> elements = cells.Select((cell, column) => Tagged(tag, kinds[column], cell));
            return $"<tr>{string.Concat(elements)}</tr>";
        }
    }

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy}">
            <title>{Html.Escape(title)}</title>
            <style>{Html.Asset("report.css")}</style>
            </head>
            <body>
            {Unbroken("h1", title)}
            {body}<footer>fudan-ccdc {Html.Escape(Product.Version.Split('+')[0])}</footer>
            <script>{string.Concat(scripts.Select(Html.Asset))}</script>
            </body>
            </html>

            """;

    private static string Tagged(string tag, string attributes, string text) =>
        $"<{tag}{attributes}>{Html.Escape(text)}</{tag}>";

    /// <summary>An element in which no line ends within a date or before a per cent sign.</summary>
    private static string Unbroken(string tag, string text) =>
        $"<{tag}>{DateOrPercentage().Replace(Html.Escape(text), "<span class=\"whole\">$0</span>")}</{tag}>";

    [GeneratedRegex(@"\d{4}-\d\d-\d\d|[-+]?\d+ %")]
    private static partial Regex DateOrPercentage();

    private void AddTiles(IEnumerable<Finding> findings)
    {
        body.Append("<dl class=\"tiles\">\n");
        foreach (Finding finding in findings)
        {
            string colour = finding.Colour is null ? "" : $" style=\"color: {finding.Colour}\"";
            body.Append("<div>")
                .Append(Unbroken("dt", finding.Title))
                .Append(Tagged("dd", " class=\"figure\"" + colour, finding.Figure))
                .Append(Unbroken("dd", finding.Detail))
                .Append("</div>\n");
        }

        body.Append("</dl>\n");
    }

    private void AddFigure(Chart chart)
    {
        body.Append("<figure>").Append(ChartSvg.Draw(chart, id: $"c{charts}")).Append("</figure>\n");
        charts++;
    }

    private Page Element(string tag, string attributes, string text)
    {
        body.Append(Tagged(tag, attributes, text)).Append('\n');
        return this;
    }
}
