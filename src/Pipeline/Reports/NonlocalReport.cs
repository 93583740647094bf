using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Scenarios;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The summary and charts of a nonlocal fit.</summary>
internal static class NonlocalReport
{
    public static string Summary(NonlocalResult result)
    {
        FitData data = result.Data;
        IEnumerable<string> shares = NonlocalScenario.Parameters.Select(rate =>
            $"{rate.Symbol} {result.Determined.Average(rate.Of).Percent()}"
        );
        return $"Nonlocal model, {data.Start.Iso()} to {data.End.Iso()}: ℓ² misfit {data.Misfit(result.Run).Short()}. "
            + $"Share of prior variance that the data removed: {string.Join(", ", shares)}. "
            + $"A rate under {NonlocalScenario.DeterminedShare.Percent()} mostly repeats its prior.";
    }

    public static void AddTo(Page page, string heading, RecentFit? fit)
    {
        if (fit?.Result is NonlocalResult result)
        {
            AddTo(page.Heading(heading), result);
        }
        else if (fit is not null)
        {
            page.Heading(heading).Warning($"The nonlocal model could not be fitted: {fit.Failure}");
        }
    }

    public static void AddTo(Page page, NonlocalResult result)
    {
        Trajectory run = result.Run;
        var spread = new Chart("Infection and isolation rates", "β per day; ℓ per new infection");
        spread.Add(Mark.Line, "β, infection", Palette.Blue, run.Start, run.State("beta"));
        spread.Add(
            Mark.Dashes,
            "ℓ, isolation (above 1, hidden cases fall)",
            Palette.Vermilion,
            run.Start,
            run.State("ell")
        );

        var confirmation = new Chart("Confirmation rates", "Share confirmed a day");
        confirmation.Add(Mark.Line, "γ, symptomatic", Palette.Blue, run.Start, run.State("gamma"));
        confirmation.Add(Mark.Dashes, "δ, in quarantine", Palette.Vermilion, run.Start, run.State("delta"));

        page.Text(Summary(result));
        page.Charts(
            FitCharts.NewCases(result.Data, run.NewCases),
            FitCharts.Error(result.Data, run),
            spread,
            confirmation
        );
    }
}
