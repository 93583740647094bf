using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Fits;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The page and the short table of a <c>compare</c> run.</summary>
internal static class ComparisonReport
{
    private const int MostLocationsCharted = 3;

    public static Page Build(Comparison comparison, RecentFit? fit)
    {
        ComparisonPlan plan = comparison.Plan;
        var page = new Page("Comparison of " + string.Join(", ", comparison.Models.Select(model => model.Name)));
        page.Lead(Verdict(comparison));
        foreach (string caveat in plan.Caveats.Concat(comparison.Omissions.Warnings()))
        {
            page.Warning(caveat);
        }

        page.Table(Summary(comparison));
        page.Text(Method(comparison));
        if (comparison.Overall.Length > 0)
        {
            page.Heading("Scores by horizon")
                .Charts(
                    ComparisonCharts.ByHorizon(comparison, "Weighted interval score", $"WIS, {plan.Label.Noun}", row =>
                        row.Wis
                    ),
                    ComparisonCharts.ByHorizon(comparison, "The same on log counts", "Log WIS", row => row.LogWis)
                );
            page.Heading("Calibration").Charts(ScoreCharts.Coverage(comparison.Overall));
        }

        CaseFeed[] largest =
        [
            .. comparison
                .Outcomes.OrderByDescending(feed => Repairs.Total(feed.Latest.Counts.Span).Sum)
                .Take(MostLocationsCharted),
        ];
        foreach (CaseFeed feed in largest)
        {
            page.Heading($"Forecasts against what happened: {feed.Location}")
                .Charts(comparison.Models.Select(model => ComparisonCharts.AgainstTruth(comparison, model, feed)));
        }

        IReadOnlyList<Gap> skipped = comparison.Omissions.Origins;
        if (skipped.Count > 0)
        {
            string[][] rows = [.. skipped.Select(gap => new[] { gap.Origin.Iso(), $"{gap.Location}: {gap.Reason}" })];
            page.Heading("Skipped origins").Table(new TextTable(["Origin", "Reason"], rows));
        }

        NonlocalReport.AddTo(page, "The nonlocal model at the last origin, with the paper's kernel", fit);
        return page;
    }

    /// <summary>The best model on log WIS against the runner-up, and whether the origins can tell them apart.</summary>
    public static string Verdict(Comparison comparison)
    {
        ScoreRow[] ranked = [.. comparison.Overall.OrderBy(row => row.RelativeLogWis.Value)];
        if (ranked.Length == 0)
        {
            return "No forecast can be scored yet: the data end before every target that the models share.";
        }

        ScoreRow best = ranked[0];
        if (ranked.Length == 1)
        {
            return $"{best.Model} has a WIS of {best.Wis.Short()}; no other model was scored.";
        }

        ScoreRow next = ranked[1];
        ScoreRatio ratio = best.LogWisOver(next);
        string lead = $"{best.Model} did best, with {ratio.Value.Fixed(2)} times the log WIS of the next, {next.Model}";
        if (double.IsNaN(ratio.Low))
        {
            return $"{lead}, but there are too few origins to say whether that is chance.";
        }

        string interval = $"(95 % interval {ratio.Low.Fixed(2)} to {ratio.High.Fixed(2)})";
        return ratio.High < 1 ? $"{lead} {interval}." : $"{lead}, but the gap could be chance {interval}.";
    }

    public static TextTable Summary(Comparison comparison)
    {
        Dictionary<string, ScoreRow> cumulative = comparison
            .Scores.Overall(TargetNames.Cumulative)
            .ToDictionary(row => row.Model);
        List<(string Header, Func<ScoreRow, string> Cell)> columns =
        [
            ("Model", row => row.Model),
            ("MAE", row => row.Mae.Short()),
            ("WIS", row => row.Wis.Short()),
            ("WIS ratio", row => Ratio(row.RelativeWis, isBaseline: row.Model == comparison.Scores.Baseline)),
            ("Log WIS ratio", row => Ratio(row.RelativeLogWis, isBaseline: row.Model == comparison.Scores.Baseline)),
            ("50 % cover", row => row.Coverage(Quantiles.Low50).Percent()),
            ("95 % cover", row => row.Coverage(Quantiles.Low95).Percent()),
        ];
        if (comparison.Overall.Any(row => row.Seeds.Length > 1))
        {
            columns.Add(("MAE's SD between seeds", row => row.SeedSpread(unit => unit.AbsoluteError).Short()));
        }

        if (cumulative.Count > 0)
        {
            columns.Add(
                ("Worst cumulative error", row =>
                    (cumulative.GetValueOrDefault(row.Model)?.CumulativeErrors.Max() ?? double.NaN).Percent(2)
                )
            );
        }

        return TextTable.Of(columns, comparison.Overall);
    }

    /// <summary>A ratio, with its interval if it has one.</summary>
    private static string Ratio(ScoreRatio ratio, bool isBaseline) =>
        double.IsNaN(ratio.Low) || isBaseline
            ? ratio.Value.Fixed(2)
            : $"{ratio.Value.Fixed(2)} ({ratio.Low.Fixed(2)}–{ratio.High.Fixed(2)})";

    private static string Method(Comparison comparison)
    {
        (IReadOnlyList<DateOnly> origins, Horizon horizon, string baseline, _) = comparison.Plan;
        int scored = origins.Count - comparison.Omissions.Origins.Count;
        return $"{scored.Of("origin")} from {origins[0].Iso()} to {origins[^1].Iso()}, "
            + $"{comparison.Outcomes.Count.Of("location")}, 1 to {horizon.Count} {horizon.Period.Name}s ahead. "
            + "All models are scored on the same forecasts. "
            + "WIS is the weighted interval score and MAE the median's mean absolute error, "
            + $"both in the data's own unit; log WIS scores log(1 + value). Lower is better. "
            + $"Ratios are to {baseline}, with 95 % block-bootstrap intervals where there are enough origins.";
    }
}
