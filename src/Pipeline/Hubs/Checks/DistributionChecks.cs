namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Quantiles and cdfs never fall, and each pmf sums to 1.</summary>
internal static class DistributionChecks
{
    /// <summary>That of R's all.equal, which the hubs use.</summary>
    private const double SumTolerance = 1.5e-8;

    public static IEnumerable<SubmissionProblem> Problems(TaskRows task) =>
        task
            .Task.OutputTypes.Where(output => output.Name is "quantile" or "cdf")
            .SelectMany(output => Falls(task, output))
            .Concat(WrongSums(task));

    private static IEnumerable<SubmissionProblem> Falls(TaskRows task, OutputType output)
    {
        // A cdf over dates or categories rises in the order in which the hub lists them.
        IEnumerable<string> ids = output.Ids.All;
        if (ids.All(id => !double.IsNaN(Formats.ParseNumber(id))))
        {
            ids = ids.OrderBy(Formats.ParseNumber);
        }

        Dictionary<string, int> ranks = ids.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        foreach (IGrouping<ForecastUnit, CheckedRow> forecast in task.Forecasts(output.Name))
        {
            CheckedRow[] rows = [.. forecast.OrderBy(row => ranks.GetValueOrDefault(row.OutputId))];
            foreach ((CheckedRow low, CheckedRow high) in rows.Zip(rows.Skip(1)))
            {
                if (high.Value < low.Value)
                {
                    yield return new(
                        "value_col_non_desc",
                        $"{output.Name} {high.OutputId} in row {high.Number} is below "
                            + $"{output.Name} {low.OutputId} in row {low.Number} ({forecast.Key})."
                    );
                    break;
                }
            }
        }
    }

    private static IEnumerable<SubmissionProblem> WrongSums(TaskRows task)
    {
        foreach (IGrouping<ForecastUnit, CheckedRow> pmf in task.Forecasts("pmf"))
        {
            double sum = pmf.Sum(row => row.Value);
            if (Math.Abs(sum - 1) > SumTolerance)
            {
                yield return new(
                    "value_col_sum1",
                    $"the pmf from row {pmf.First().Number} ({pmf.Key}) sums to {sum.Exact()}, not 1."
                );
            }
        }
    }
}
