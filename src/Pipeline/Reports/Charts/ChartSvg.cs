using System.Text;
using static System.FormattableString;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>
/// Draws a chart as SVG. ScottPlot draws the plot area; all text is added as plain SVG text, which the browser sets in
/// its own fonts. ScottPlot's text would show ℓ and Chinese as boxes, and nothing at all on a server without fonts.
/// </summary>
internal static class ChartSvg
{
    // Lengths are in pixels, from the top left. The y of a text is its baseline.
    private const int TitleY = 18;
    private const int YLabelY = 39;
    private const int YTickGap = 8;
    private const int XTickY = ChartFrame.Bottom + 21;
    private const int XLabelY = ChartFrame.Bottom + 42;
    private const int LegendY = ChartFrame.Bottom + 46;
    private const int LegendYBelowXLabel = XLabelY + 20;
    private const int BottomMargin = 10;

    /// <summary>As measured in the plain font. A title is larger and bold.</summary>
    private const int LongestTitle = 410;

    /// <summary><paramref name="id"/> keeps this chart's clip paths apart from those of others on the page.</summary>
    public static string Draw(Chart chart, string id)
    {
        if (!PlotArea.CanDraw)
        {
            return $"""<p class="note">The chart “{Html.Escape(chart.Title)}” is left out, since the chart library did not load.</p>""";
        }

        var frame = new ChartFrame(chart);
        string title = Html.Escape(chart.Title);

        var text = new StringBuilder();
        text.Append(Invariant($"""<text x="{SvgText.Margin}" y="{TitleY}" font-size="16" font-weight="600">"""));
        text.Append(Html.Escape(SvgText.Shortened(chart.Title, LongestTitle))).Append("</text>");
        AddYAxis(text, chart, frame);
        AddXAxis(text, chart, frame);
        AddRules(text, chart, frame);
        int legendY = chart.XLabel is null ? LegendY : LegendYBelowXLabel;
        int lastLineY = ChartLegend.Add(text, frame.Layers, legendY);
        int height = lastLineY + BottomMargin;

        return Invariant($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {ChartFrame.Width} {height}" """)
            + $"""role="img" aria-label="{title}" font-family="system-ui, sans-serif" """
            + Invariant($"""font-size="{SvgText.FontSize}">""")
            + """<rect width="100%" height="100%" fill="white"/>"""
            + PlotArea.Draw(frame, id)
            + $"""<g fill="{Palette.Ink}">{text}</g></svg>""";
    }

    private static void AddRules(StringBuilder text, Chart chart, ChartFrame frame)
    {
        const int Gap = 4;
        const int RuleFontSize = 12;
        const string Halo = "stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\"";
        foreach (IGrouping<bool, Rule> side in chart.Rules.GroupBy(rule => rule.IsOnLeft))
        {
            double lastNamed = double.PositiveInfinity;
            foreach (Rule rule in side.Where(rule => rule.Value < frame.Y.High).OrderBy(rule => rule.Value))
            {
                double y = ChartFrame.Top + frame.PixelsFromTop(rule.Value);
                text.Append(Invariant($"""<g fill="{rule.Colour}" font-size="{RuleFontSize}" {Halo}>"""));
                text.Append(Invariant($"""<path d="M{ChartFrame.Left} {y:F1}h{ChartFrame.PlotWidth}" """));
                text.Append(Invariant($"""stroke="{rule.Colour}" stroke-width="1" stroke-dasharray="2 3"/>"""));

                // The names of close levels are stacked.
                lastNamed = Math.Min(y - Gap, lastNamed - RuleFontSize);
                text.Append(
                    side.Key
                        ? SvgText.At(ChartFrame.Left + Gap, lastNamed, "start", rule.Label)
                        : SvgText.At(ChartFrame.Left + ChartFrame.PlotWidth, lastNamed, "end", rule.Label)
                );
                text.Append("</g>");
            }
        }
    }

    private static void AddYAxis(StringBuilder text, Chart chart, ChartFrame frame)
    {
        string scale = chart.LogScale ? " (log scale)" : "";
        text.Append(SvgText.At(SvgText.Margin, YLabelY, "start", chart.YLabel + scale));
        foreach ((double position, string label) in frame.YTicks)
        {
            double y = ChartFrame.Top + SvgText.HalfHeight + frame.PixelsFromTop(position);
            text.Append(SvgText.At(ChartFrame.Left - YTickGap, y, "end", label));
        }
    }

    private static void AddXAxis(StringBuilder text, Chart chart, ChartFrame frame)
    {
        foreach ((double position, string label) in frame.XTicks)
        {
            double x = ChartFrame.Left + frame.PixelsFromLeft(position);
            double lastThatFits = ChartFrame.Width - SvgText.Margin - (SvgText.Width(label) / 2);
            text.Append(SvgText.At(Math.Min(x, lastThatFits), XTickY, "middle", label));
        }

        if (chart.XLabel is not null)
        {
            double middle = ChartFrame.Left + (ChartFrame.PlotWidth / 2.0);
            text.Append(SvgText.At(middle, XLabelY, "middle", chart.XLabel));
        }
    }
}
