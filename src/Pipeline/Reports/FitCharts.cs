using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Scenarios;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The charts that every mechanistic fit shares.</summary>
internal static class FitCharts
{
    public static Chart NewCases(FitData data, IEnumerable<double> fitted) =>
        new Chart("Data and fit", $"New cases a {data.Period.Name}")
            .Add(Mark.Dots, "Reported", Palette.Ink, data.Start, data.ByPeriod(data.Counts))
            .Add(Mark.Line, "Fitted", Palette.Blue, data.Start, data.ByPeriod(fitted));

    public static Chart Cumulative(FitData data, IEnumerable<double> fitted, string title, bool logScale = false)
    {
        var chart = new Chart(title, "Cases to date") { LogScale = logScale };
        chart.Add(Mark.Dots, "Reported", Palette.Ink, data.Start, data.Observed);
        chart.Add(Mark.Line, "Fitted", Palette.Blue, data.Start, fitted);
        return chart;
    }

    public static Chart Error(FitData data, Trajectory run)
    {
        var chart = new Chart("Fit error", "Cumulative cases");
        return chart.Add(Mark.Line, "Fitted minus reported", Palette.Vermilion, data.Start, data.Errors(run));
    }

    /// <summary>What a running total gained on each day after its first.</summary>
    public static IEnumerable<double> Gains(IReadOnlyList<double> totals) =>
        totals.Skip(1).Zip(totals, (today, yesterday) => today - yesterday);
}
