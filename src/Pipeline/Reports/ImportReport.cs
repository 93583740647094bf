using FudanCcdc.Mechanistic.Fitting;
using FudanCcdc.Mechanistic.Import;
using FudanCcdc.Pipeline.Fits;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The summary, table and charts of an external-source fit.</summary>
internal static class ImportReport
{
    public static string Summary(ImportResult result)
    {
        FitData data = result.Data;
        return $"External-source model, {data.Start.Iso()} to {data.End.Iso()}: "
            + $"ℓ² misfit {data.Misfit(result.Run).Short()}, and {result.SourceMisfit.Short()} in the source, "
            + $"{result.Source.Location}, whose outbreak starts on {result.Scenario.Start.Iso()}. "
            + $"{result.Imported[^1].Short()} infections were imported.";
    }

    public static TextTable Estimates(ImportResult result)
    {
        string[] headers = ["Parameter", "Estimate", "95 % low", "95 % high"];
        if (!result.UsedMcmc)
        {
            return new TextTable(headers, [.. result.Estimates.Select(Cells)]);
        }

        return new TextTable([.. headers, "R-hat", "Effective draws"], [.. result.Estimates.Select(McmcCells)]);
    }

    public static void AddTo(Page page, ImportResult result)
    {
        FitData source = result.Source;
        FitData destination = result.Data;
        var arrivals = new Chart("The external source", "Infected arrivals a day");
        DateOnly secondDay = destination.Start.AddDays(1);
        arrivals.Add(
            Mark.Line,
            "ν θ (I − J − G) of the source",
            Palette.Blue,
            secondDay,
            FitCharts.Gains(result.Imported)
        );

        page.Lead(Summary(result));
        page.Table(Estimates(result));
        page.Text(IntervalCaveat(result));
        page.Charts(
            FitCharts.Cumulative(source, source.Fitted(result.SourceRun), $"Source: {source.Location}"),
            FitCharts.Cumulative(destination, destination.Fitted(result.Run), $"Destination: {destination.Location}"),
            FitCharts.NewCases(destination, result.Run.NewCases),
            arrivals
        );
    }

    private static string[] Cells(ParameterEstimate estimate) =>
        [
            estimate.Name,
            ImportResult.Digits(estimate.Value),
            ImportResult.Digits(estimate.Low),
            ImportResult.Digits(estimate.High),
        ];

    private static string[] McmcCells(ParameterEstimate estimate) =>
        [.. Cells(estimate), estimate.RHat.Fixed(3), estimate.EffectiveSize.Short()];

    private static string IntervalCaveat(ImportResult result)
    {
        string text = result.UsedMcmc ? "Intervals are credible intervals." : "Intervals are linearised.";
        text += " They take the start day as known, and the destination's take the source's best fit as known.";
        if (result.Options.Objective != CurveObjective.Counts)
        {
            text +=
                " Errors of cumulative counts are not independent, so these intervals are too narrow;"
                + " the counts objective gives better ones.";
        }

        return text;
    }
}
