namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Whatever is forecast must come with every required task id value, output type and output type id.</summary>
internal static class RequiredChecks
{
    public static IEnumerable<SubmissionProblem> Problems(TaskRows task)
    {
        foreach (OutputType output in task.Task.OutputTypes)
        {
            ILookup<ForecastUnit, CheckedRow> sent = task.Forecasts(output.Name);
            foreach (ForecastUnit unit in Owed(task, output))
            {
                if (!sent.Contains(unit))
                {
                    yield return new("req_vals", $"there are no {output.Name} rows for {unit}.");
                    continue;
                }

                string[] missing = [.. output.Ids.Required.Except(sent[unit].Select(row => row.OutputId))];
                if (missing.Length > 0)
                {
                    yield return new(
                        "req_vals",
                        $"the forecast from row {sent[unit].First().Number} ({unit}) "
                            + $"lacks {output.Name} {string.Join(", ", missing)}."
                    );
                }
            }
        }
    }

    /// <summary>The units that must have this output type, given what the file holds.</summary>
    private static IEnumerable<ForecastUnit> Owed(TaskRows task, OutputType output)
    {
        IReadOnlyList<string>[] required = [.. task.UnitColumns.Select(task.RequiredValues)];

        // Units that differ only in required values owe the same rows, so one of them stands for all.
        IEnumerable<ForecastUnit> sent = task
            .Rows.Where(row => output.IsRequired || row.OutputType == output.Name)
            .Select(row => row.Unit)
            .Distinct()
            .Select(unit => unit with { Values = [.. unit.Values.Zip(required, Representative)] })
            .Distinct();
        IEnumerable<string[]> owed = sent.SelectMany(unit =>
            Combinations(unit.Values.Zip(required, (own, others) => others.Union([own])))
        );
        if (output.IsRequired)
        {
            // There are none unless every task id has a required value.
            owed = owed.Concat(Combinations(required));
        }

        return owed.Select(values => new ForecastUnit(task.UnitColumns, values)).Distinct();
    }

    private static string Representative(string value, IReadOnlyList<string> required) =>
        required.Contains(value) ? required[0] : value;

    private static IEnumerable<string[]> Combinations(IEnumerable<IEnumerable<string>> choices)
    {
        IEnumerable<string[]> combinations =
        [
            [],
        ];
        foreach (IEnumerable<string> choice in choices)
        {
            combinations = combinations.SelectMany(start => choice.Select(value => (string[])[.. start, value]));
        }

        return combinations;
    }
}
