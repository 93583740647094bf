namespace FudanCcdc.Pipeline.Hubs;

/// <summary>One round of a hub.</summary>
/// <param name="Id">As in a file's name; usually a date.</param>
/// <param name="IdColumn">The task id that holds the round's id; null if the round is only named.</param>
/// <param name="Columns">The task id columns of a submission, in the hub's order.</param>
/// <param name="Tasks">The model tasks that are open in this round.</param>
/// <param name="DerivedTaskIds">The columns that follow from others.</param>
/// <param name="Window">When submissions are taken, if the hub says.</param>
/// <param name="FileFormats">The formats that the hub takes in this round; empty if it does not say.</param>
internal sealed record HubRound(
    string Id,
    string? IdColumn,
    IReadOnlyList<string> Columns,
    IReadOnlyList<ModelTask> Tasks,
    IReadOnlyList<string> DerivedTaskIds,
    SubmissionWindow? Window,
    IReadOnlyList<string> FileFormats
)
{
    /// <summary>The columns that follow the task ids in every submission.</summary>
    public static IReadOnlyList<string> OutputColumns { get; } = ["output_type", "output_type_id", "value"];

    /// <summary>Null if the id is not a date.</summary>
    public DateOnly? Date => Formats.ParseIso(Id);

    /// <summary>The rounds of one entry of tasks.json's rounds, which may list many ids.</summary>
    public static IEnumerable<HubRound> From(
        ConfigNode block,
        string[] hubDerived,
        IReadOnlyList<string> hubFormats,
        string? dateColumn
    )
    {
        string? targetDates = dateColumn == block["round_id"].Spelled() ? null : dateColumn;
        ModelTask[] tasks =
        [
            .. block["model_tasks"].Needed().Items().Select(task => ModelTask.From(task, targetDates)),
        ];
        string name = block["round_id"].Needed().Spelled();
        string? idColumn = block["round_id_from_variable"].Flag() == true ? name : null;
        string[] ids = idColumn is null ? [name] : [.. tasks.SelectMany(task => task.Values(name).All).Distinct()];
        if (tasks.Length == 0 || ids.Length == 0)
        {
            throw block.Fault($"has no model task that lists '{name}'");
        }

        string[] columns = [.. tasks.SelectMany(task => task.TaskIds.Keys).Distinct()];
        ConfigNode derived = block["derived_task_ids"];
        ConfigNode formats = block["file_format"];
        foreach (string id in ids)
        {
            ModelTask[] open = [.. tasks.Where(task => idColumn is null || task.Values(idColumn).Allows(id))];
            yield return new HubRound(
                id,
                idColumn,
                columns,
                open,
                derived.IsMissing ? hubDerived : derived.SpelledItems(),
                SubmissionWindow.From(block["submissions_due"], id, idColumn, open),
                formats.IsMissing ? hubFormats : formats.SpelledItems()
            );
        }
    }
}
