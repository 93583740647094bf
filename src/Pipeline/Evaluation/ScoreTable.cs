using FudanCcdc.Pipeline.Forecasting;

namespace FudanCcdc.Pipeline.Evaluation;

/// <summary>Scores of several models, overall, by horizon and by location, relative to one of them.</summary>
internal sealed class ScoreTable
{
    public ScoreTable(IReadOnlyList<ModelForecasts> models, Truth truth, string baseline)
        : this([.. models.Select(model => ScoredModel.Of(model, truth))], baseline) { }

    public ScoreTable(IReadOnlyList<ScoredModel> models, string baseline)
    {
        Baseline = baseline;
        ScoredModel reference = models.FirstOrDefault(model => model.Name == baseline)
            ?? throw new InputException(
                $"--relative-to {baseline}: no model has that name. "
                    + $"Choose from {Names(models.Select(model => model.Name))}."
            );
        Dictionary<(Unit, bool), ScoredForecast> references = reference.Units.ToDictionary(unit => unit.Key);
        var contests = new ScoreContests(models, baseline);
        Rows = [.. models.SelectMany(model => RowsOf(model, references)).Select(contests.WithSkill)];
    }

    public string Baseline { get; }

    public IReadOnlyList<ScoreRow> Rows { get; }

    public IEnumerable<ScoreRow> Overall(string target) => Rows.Where(row => row.IsOverall && row.Target == target);

    /// <summary>The rows that divide an overall row by horizon.</summary>
    public IEnumerable<ScoreRow> HorizonsOf(ScoreRow overall) =>
        Rows.Where(row =>
            row.Horizon is not null
            && (row.Model, row.Target, row.IsPmf) == (overall.Model, overall.Target, overall.IsPmf)
        );

    /// <summary>A model's scores over everything, on new cases if it forecast those.</summary>
    public ScoreRow Headline(string model) =>
        Rows.Where(row => row.IsOverall && row.Model == model)
            .MinBy(row => (row.IsPmf, !row.Units[0].Unit.IsDated(), row.Target == TargetNames.Cumulative))
        ?? throw new InputException(
            $"no model called '{model}' was scored. Choose from {Names(Rows.Select(row => row.Model))}."
        );

    private static string Names(IEnumerable<string> models) => string.Join(", ", models.Distinct());

    private static IEnumerable<ScoreRow> RowsOf(ScoredModel model, Dictionary<(Unit, bool), ScoredForecast> references)
    {
        (_, ScoredForecast[] scored, ScoredForecast[][] seeds) = model;
        IEnumerable<int> all = Enumerable.Range(0, scored.Length);
        foreach (IEnumerable<int> target in all.GroupBy(i => (scored[i].Unit.Target, scored[i].IsPmf)))
        {
            yield return Row(null, null, target);
            IEnumerable<IGrouping<int, int>> horizons = target
                .GroupBy(i => scored[i].Unit.Horizon)
                .Where(group => group.Key != ScoreUnits.NoHorizon)
                .OrderBy(group => group.Key);
            foreach (IGrouping<int, int> horizon in horizons)
            {
                yield return Row(horizon.Key, null, horizon);
            }

            foreach (IGrouping<string, int> location in target.GroupBy(i => scored[i].Unit.Location))
            {
                yield return Row(null, location.Key, location);
            }
        }

        ScoreRow Row(int? horizon, string? location, IEnumerable<int> indices) =>
            new(
                model.Name,
                horizon,
                location,
                [.. indices.Select(i => scored[i])],
                [
                    .. indices
                        .Where(i => references.ContainsKey(scored[i].Key))
                        .Select(i => (scored[i], references[scored[i].Key])),
                ],
                [.. seeds.Select(seed => indices.Select(i => seed[i]).ToArray())]
            );
    }
}
