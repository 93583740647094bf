using System.Runtime.InteropServices;
using ScottPlot;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The part of a chart that ScottPlot draws: marks, grid and axes, without any text.</summary>
internal static partial class PlotArea
{
    // Sizes in pixels.
    private const int RoomForTicks = 8;
    private const float LineWidth = 2;
    private const float ThinLineWidth = 1.3f;
    private const float DotSize = 4.5f;
    private const float RingSize = 6;
    private const float CrowdedSize = 2.5f;

    /// <summary>More points than this would run together at full size.</summary>
    private const int MostUncrowdedPoints = 200;

    private const string Skia = "libSkiaSharp";

    /// <summary>Asked first, since objects that Skia has half made crash the process when they are finalised.</summary>
    private static readonly Lazy<bool> HasSkia = new(() =>
        NativeLibrary.TryLoad(Skia, typeof(SkiaSharp.SKCanvas).Assembly, searchPath: null, out _)
    );

    public static bool CanDraw => HasSkia.Value;

    /// <summary>What to tell a user once a chart was wanted and could not be drawn; otherwise null.</summary>
    public static string? Complaint =>
        HasSkia is { IsValueCreated: true, Value: false }
            ? $"the page's charts were left out, since the library {Skia} did not load. "
                + $"Keep the one that came with the program in its folder, {AppContext.BaseDirectory}."
            : null;

    /// <summary>SVG elements, without an <c>svg</c> element around them. Ask <see cref="CanDraw"/> first.</summary>
    public static string Draw(ChartFrame frame, string id)
    {
        using var plot = new Plot();
        foreach (Layer layer in frame.Layers.OrderBy(DrawingOrder))
        {
            if (layer.Mark == Mark.Band)
            {
                AddBand(plot, layer);
            }
            else
            {
                AddLineOrPoints(plot, layer);
            }
        }

        plot.Axes.SetLimits(frame.X.Low, frame.X.High, frame.Y.Low, frame.Y.High);
        plot.Axes.Bottom.SetTicks([.. frame.XTicks.Select(tick => tick.Position)], [.. frame.XTicks.Select(_ => "")]);
        plot.Axes.Left.SetTicks([.. frame.YTicks.Select(tick => tick.Position)], [.. frame.YTicks.Select(_ => "")]);
        plot.Axes.Top.FrameLineStyle.Width = 0;
        plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Axes.Color(Color.FromHex(Palette.Grey));
        plot.Layout.Fixed(new PixelPadding(ChartFrame.Left, ChartFrame.Right, RoomForTicks, ChartFrame.Top));
        string svg = plot.GetSvgXml(ChartFrame.Width, ChartFrame.Bottom + RoomForTicks);
        return Shrink(Contents(svg), id);
    }

    /// <summary>
    /// Bands lie under everything. Dashes go last: ScottPlot leaves a dash pattern on its paint, and Skia then
    /// complains on stderr about every later dot.
    /// </summary>
    private static int DrawingOrder(Layer layer)
    {
        if (layer.Mark == Mark.Band)
        {
            return 0;
        }

        return IsDashed(layer) ? 2 : 1;
    }

    private static bool IsDashed(Layer layer) => layer is { Mark: Mark.Dashes, X.Length: > 1 };

    private static Color ColourOf(Layer layer) => Color.FromHex(layer.Colour).WithAlpha(layer.Opacity);

    private static void AddBand(Plot plot, Layer layer)
    {
        var band = plot.Add.FillY(layer.X, layer.Y, layer.Top!);
        band.FillColor = ColourOf(layer);
        band.LineWidth = 0;
        band.MarkerSize = 0;
    }

    private static void AddLineOrPoints(Plot plot, Layer layer)
    {
        var marks = plot.Add.Scatter(layer.X, layer.Y, ColourOf(layer));
        bool asPoints = layer.Mark is Mark.Dots or Mark.Rings || layer.X.Length == 1;
        float width = layer.Mark == Mark.Thin ? ThinLineWidth : LineWidth;
        marks.LineWidth = asPoints ? 0 : width;
        marks.MarkerSize = asPoints ? PointSize(layer) : 0;
        marks.MarkerShape = layer.Mark == Mark.Rings ? MarkerShape.OpenCircle : MarkerShape.FilledCircle;
        marks.LinePattern = IsDashed(layer) ? LinePattern.DenselyDashed : LinePattern.Solid;
    }

    private static float PointSize(Layer layer)
    {
        if (layer.X.Length > MostUncrowdedPoints)
        {
            return CrowdedSize;
        }

        return layer.Mark == Mark.Rings ? RingSize : DotSize;
    }

    private static string Contents(string svg)
    {
        int openingTag = svg.IndexOf("<svg", StringComparison.Ordinal);
        int start = svg.IndexOf('>', openingTag) + 1;
        int end = svg.LastIndexOf("</svg>", StringComparison.Ordinal);
        return svg[start..end];
    }

    /// <summary>
    /// Drops digits and blanks that no screen shows, and numbers the clip paths from zero so that a page is the same
    /// on every run.
    /// </summary>
    private static string Shrink(string svg, string id)
    {
        var clips = new List<string>();
        return ClipNameOrSurplus().Replace(svg, Replacement);

        string Replacement(Match match)
        {
            if (!match.Value.StartsWith("cl_", StringComparison.Ordinal))
            {
                return "";
            }

            if (!clips.Contains(match.Value))
            {
                clips.Add(match.Value);
            }

            return $"{id}_{clips.IndexOf(match.Value)}";
        }
    }

    /// <summary>A clip path's name, decimals after the second, or tabs and line feeds.</summary>
    [GeneratedRegex(@"cl_\w+|(?<=\.\d\d)\d+|[\t\n]+")]
    private static partial Regex ClipNameOrSurplus();
}
