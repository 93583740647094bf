namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Gives samples their ids: whole numbers, which suit every hub, and none used twice in a file.</summary>
internal sealed class SampleIds(Remarks remarks)
{
    private int used;

    /// <summary>
    /// Numbers one model task's samples. A hub wants all of them to cover the same horizons and other task ids, so
    /// those that cover fewer than the rest are dropped.
    /// </summary>
    public List<Answer> Number(ModelTask task, IReadOnlyList<Answer> answers)
    {
        List<Answer> numbered = [.. answers.Where(answer => !answer.IsSample)];
        Answer[] samples = [.. answers.Where(answer => answer.IsSample)];
        if (samples.Length == 0)
        {
            return numbered;
        }

        OutputType output = samples[0].Output;
        IReadOnlyList<string> compound = output.Samples!.CompoundTaskIds;
        string[] held =
        [
            .. task
                .TaskIds.Keys.Where(column => compound.Count == 0 || compound.Contains(column))
                .Where(column => column != ModelTask.HorizonColumn && column != task.DateColumn),
        ];
        string[] spanned = [.. task.TaskIds.Keys.Except(held)];
        IGrouping<string, Answer>[] units = [.. samples.GroupBy(answer => Cells(answer, held))];
        string usual = units.GroupBy(Span).MaxBy(alike => alike.Sum(unit => unit.Count()))!.Key;
        foreach (IGrouping<string, Answer> unit in units)
        {
            if (Span(unit) != usual)
            {
                string place = unit.First().TaskIds.GetValueOrDefault(HubTarget.LocationColumn, unit.Key);
                remarks.LeftOut("samples", place, "they would not cover the same horizons and targets as the others");
                numbered.RemoveAll(answer => output.IsRequired && Cells(answer, held) == unit.Key);
                continue;
            }

            int count = unit.First().Values.Length;
            string[] ids =
            [
                .. Enumerable.Range(used + 1, count).Select(id => id.ToString(CultureInfo.InvariantCulture)),
            ];
            used += count;
            numbered.AddRange(unit.Select(answer => answer with { Ids = ids }));
        }

        return numbered;

        string Span(IEnumerable<Answer> unit) =>
            string.Join('\n', unit.Select(answer => Cells(answer, spanned)).Order(StringComparer.Ordinal));
    }

    private static string Cells(Answer answer, string[] columns) =>
        string.Join('\t', columns.Select(column => answer.TaskIds.GetValueOrDefault(column)));
}
