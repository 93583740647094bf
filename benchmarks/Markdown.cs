using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Benchmarks;

/// <summary>Prints the tables of the docs.</summary>
internal static class Markdown
{
    public static void Heading(params string[] columns) =>
        Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => "---|"))}");

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Interval(ScoreRatio ratio, int decimals = 2) =>
        ratio.Value.Fixed(3)
        + (double.IsNaN(ratio.Low) ? "" : $" ({ratio.Low.Fixed(decimals)}–{ratio.High.Fixed(decimals)})");

    public static string Cover(ScoreRow row) =>
        $"{row.Coverage(Quantiles.Low50).Percent(1)}, {row.Coverage(Quantiles.Low95).Percent(1)}";
}
