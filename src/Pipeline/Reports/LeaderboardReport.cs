using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The page of a <c>score</c> run: for each target, the models in order of relative skill.</summary>
internal static class LeaderboardReport
{
    /// <summary>More lines than this cannot be told apart by colour.</summary>
    private const int MostModelsCharted = 6;

    private const string Method =
        "Lower is better. Relative skill is the geometric mean of a model's score ratios to every model, each taken on "
        + "the forecasts that both made, so models that cover different locations or weeks can be ranked. Their mean "
        + "scores cannot be compared in that way. WIS is the weighted interval score, MAE the median's mean absolute "
        + "error, RPS the ranked probability score, and the Brier score its like for unordered categories. "
        + "Log skill scores log(1 + value), on which small and large places weigh alike. "
        + "scores.csv has every figure by horizon and by location.";

    public static Page Build(ScoreTable scores, IReadOnlyList<string> caveats)
    {
        var page = new Page("Leaderboard");
        page.Text(Method);
        IEnumerable<ScoreRow[]> targets = scores
            .Rows.Where(row => row.IsOverall)
            .GroupBy(row => (row.Target, row.IsPmf))
            .OrderByDescending(target => target.Sum(row => row.Units.Length))
            .Select(target => target.OrderBy(row => row.Skill.Rank ?? int.MaxValue).ToArray());
        foreach (ScoreRow[] ranked in targets)
        {
            page.Heading(ranked[0].Target).Lead(Verdict(ranked)).Table(Ranking(ranked, scores.Baseline));
            page.Charts(ChartsOf(scores, [.. ranked.Take(MostModelsCharted)]));
        }

        if (caveats.Count > 0)
        {
            page.Heading("What was left out or changed");
        }

        foreach (string caveat in caveats)
        {
            page.Warning(caveat);
        }

        return page;
    }

    private static string Verdict(ScoreRow[] ranked)
    {
        int rounds = ranked.SelectMany(row => row.Units).DistinctBy(unit => unit.Unit.ReferenceDate).Count();
        if (ranked.Length == 1)
        {
            return $"Only {ranked[0].Model} was scored, over {rounds.Of("round")}.";
        }

        IEnumerable<ScoreRow> first = ranked.Where(row => row.Skill.Rank == ranked[0].Skill.Rank);
        string leaders = string.Join(" and ", first.Select(row => row.Model));
        string verdict = $"{leaders} ranked first of {ranked.Length.Of("model")}, over {rounds.Of("round")}.";
        return rounds == 1 ? $"{verdict} One round says little about which model is better." : verdict;
    }

    private static TextTable Ranking(ScoreRow[] ranked, string baseline)
    {
        int asked = ranked.SelectMany(row => row.Units).DistinctBy(unit => unit.Key).Count();
        List<(string Header, Func<ScoreRow, string> Cell)> columns =
        [
            ("Rank", row => row.Skill.Rank?.ToString(CultureInfo.InvariantCulture) ?? "–"),
            ("Model", row => row.Model),
            ("Relative skill", row => row.Skill.Relative.Fixed(2)),
        ];
        if (ranked.Any(row => row.Model == baseline))
        {
            columns.Add(($"Scaled to {baseline}", row => row.Skill.Scaled.Fixed(2)));
        }

        if (ranked[0].IsPmf)
        {
            columns.Add(
                double.IsNaN(ranked[0].Rps)
                    ? ("Brier score", row => Digits(row.Brier))
                    : ("RPS", row => Digits(row.Rps))
            );
        }
        else
        {
            columns.Add(("Log skill", row => row.LogSkill.Relative.Fixed(2)));
            columns.Add(("WIS", row => Digits(row.Wis)));
            columns.Add(("MAE", row => Digits(row.Mae)));
            columns.Add(("50 % cover", row => row.Coverage(Quantiles.Low50).Percent()));
            columns.Add(("95 % cover", row => row.Coverage(Quantiles.Low95).Percent()));
        }

        columns.Add(("Forecasts", row => ((double)row.Units.Length).Short()));
        columns.Add(("Share of all", row => ((double)row.Units.Length / asked).Percent()));
        return TextTable.Of(columns, ranked);
    }

    /// <summary>Three significant digits below 1, where the scores of proportions lie.</summary>
    private static string Digits(double score) =>
        score is > 0 and < 1 ? score.Fixed(2 - (int)Math.Floor(Math.Log10(score))) : score.Short();

    private static IEnumerable<Chart> ChartsOf(ScoreTable scores, ScoreRow[] best)
    {
        var skill = new Chart("Relative skill by horizon", "Relative skill") { XLabel = "Horizon" };
        Chart[] charts =
        [
            ScoreCharts.ByHorizon(skill, scores, best, row => row.Skill.Relative),
            ScoreCharts.Coverage(best),
        ];

        // One line is the ideal alone, or a model with nobody to be compared with.
        return charts.Where(chart => chart.Layers.Count(layer => layer.X.Length > 1) > 1);
    }
}
