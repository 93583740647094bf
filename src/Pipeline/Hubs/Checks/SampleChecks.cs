namespace FudanCcdc.Pipeline.Hubs;

/// <summary>A sample is the rows that share an id. It holds some task ids fixed, and runs over the others.</summary>
internal static class SampleChecks
{
    public static IEnumerable<SubmissionProblem> Problems(TaskRows task)
    {
        Sample[] samples = SamplesOf(task);
        if (samples.Length == 0 || task.Task.Output("sample")?.Samples is not SampleRules rules)
        {
            return [];
        }

        IEnumerable<SubmissionProblem> longIds = samples
            .Where(sample => sample.Id.Length > rules.MaxLength)
            .Select(sample => new SubmissionProblem(
                "valid_vals",
                $"{sample} has an id of more than {rules.MaxLength} characters."
            ));
        return longIds.Concat(ShapeProblems(task, samples, rules));
    }

    public static IEnumerable<SubmissionProblem> SharedIds(IEnumerable<TaskRows> tasks) =>
        tasks
            .SelectMany(SamplesOf)
            .GroupBy(sample => sample.Id)
            .Where(uses => uses.Count() > 1)
            .Select(uses => new SubmissionProblem(
                "spl_mt_unique",
                $"{uses.First()} has the id of a sample of another model task, from row {uses.Last().FirstRow}."
            ));

    private static IEnumerable<SubmissionProblem> ShapeProblems(TaskRows task, Sample[] samples, SampleRules rules)
    {
        // A task id with one value in the whole file says nothing about what a sample holds fixed.
        ForecastUnit[] units = [.. samples.SelectMany(sample => sample.Units).Distinct()];
        string[] varying = [.. task.UnitColumns.Where(column => Varies(units, column))];
        string[] fixedIds = Commonest(samples, sample => Names(sample.Holds(varying))).Holds(varying);
        if (samples.FirstOrDefault(sample => !sample.Holds(varying).SequenceEqual(fixedIds)) is Sample odd)
        {
            return
            [
                new(
                    "spl_compound_tid",
                    $"{odd} holds {Names(odd.Holds(varying))} fixed, but most samples hold {Names(fixedIds)} fixed."
                ),
            ];
        }

        // Holding fewer task ids fixed than the hub lists is allowed: such samples are drawn jointly.
        string[] tooFine = rules.CompoundTaskIds.Count == 0 ? [] : [.. fixedIds.Except(rules.CompoundTaskIds)];
        if (tooFine.Length > 0)
        {
            return
            [
                new(
                    "spl_compound_taskid_set",
                    $"every sample must run over {Names(tooFine)}, but {samples[0]} does not. "
                        + $"Only {Names(rules.CompoundTaskIds)} may be fixed within one."
                ),
            ];
        }

        return UnevenSpans(samples, [.. varying.Except(fixedIds)]).Concat(WrongCounts(samples, fixedIds, rules));
    }

    private static IEnumerable<SubmissionProblem> UnevenSpans(Sample[] samples, string[] spanned)
    {
        HashSet<ForecastUnit> usual = Commonest(
                samples,
                sample => sample.Span(spanned),
                HashSet<ForecastUnit>.CreateSetComparer()
            )
            .Span(spanned);
        return samples
            .Where(sample => !usual.SetEquals(sample.Span(spanned)))
            .Select(sample => new SubmissionProblem(
                "spl_non_compound_tid",
                $"{sample} does not cover the same {Names(spanned)} as most samples."
            ));
    }

    private static IEnumerable<SubmissionProblem> WrongCounts(Sample[] samples, string[] fixedIds, SampleRules rules)
    {
        ILookup<ForecastUnit, Sample> sets = samples.ToLookup(sample => sample.Units[0].Only(fixedIds));
        int usual = Commonest(sets, set => set.Count()).Count();
        foreach (IGrouping<ForecastUnit, Sample> set in sets)
        {
            int count = set.Count();
            string found = $"{set.Key}, from row {set.First().FirstRow}, has {count.Of("sample")}";
            if (count < rules.MinSamples || count > rules.MaxSamples)
            {
                yield return new("spl_n", $"{found}, but the hub takes {rules.MinSamples} to {rules.MaxSamples}.");
            }
            else if (count != usual)
            {
                yield return new("spl_n", $"{found}, but most have {usual}. The number must be the same throughout.");
            }
        }
    }

    private static Sample[] SamplesOf(TaskRows task) =>
        [
            .. task
                .Rows.Where(row => row.OutputType == "sample")
                .GroupBy(row => row.OutputId)
                .Select(rows => new Sample(rows.Key, rows.First().Number, [.. rows.Select(row => row.Unit)])),
        ];

    /// <summary>The first item with the commonest key.</summary>
    private static T Commonest<T, TKey>(
        IEnumerable<T> items,
        Func<T, TKey> key,
        IEqualityComparer<TKey>? comparer = null
    ) => items.GroupBy(key, comparer).MaxBy(group => group.Count())!.First();

    private static bool Varies(ForecastUnit[] units, string column) =>
        units.Any(unit => unit[column] != units[0][column]);

    private static string Names(IReadOnlyList<string> columns) =>
        columns.Count == 0 ? "nothing" : string.Join(" and ", columns);

    private sealed record Sample(string Id, int FirstRow, ForecastUnit[] Units)
    {
        public string[] Holds(string[] columns) => [.. columns.Where(column => !Varies(Units, column))];

        public HashSet<ForecastUnit> Span(string[] columns) => [.. Units.Select(unit => unit.Only(columns))];

        public override string ToString() => $"sample '{Id}' (from row {FirstRow})";
    }
}
