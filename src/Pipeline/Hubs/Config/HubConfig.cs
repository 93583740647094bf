namespace FudanCcdc.Pipeline.Hubs;

/// <summary>The configuration of a hubverse hub, schema v3 to v6.</summary>
/// <param name="Folder">The hub's checkout.</param>
/// <param name="Rounds">Every round of every round block, in the order of tasks.json.</param>
/// <param name="Admin">admin.json, or its defaults.</param>
/// <param name="TargetData">target-data.json, which hubs have from v6.</param>
internal sealed record HubConfig(
    string Folder,
    IReadOnlyList<HubRound> Rounds,
    HubAdmin Admin,
    TargetDataConfig? TargetData
)
{
    public static HubConfig Open(string folder)
    {
        string configs = Path.GetFullPath(Path.Combine(folder, "hub-config"));
        string tasksPath = Path.Combine(configs, "tasks.json");
        if (!File.Exists(tasksPath))
        {
            throw new InputException(
                $"{folder}: there is no hub-config/tasks.json in it. Give the top folder of a hub."
            );
        }

        var tasks = ConfigNode.Read(tasksPath);
        var admin = HubAdmin.From(ConfigNode.ReadIfPresent(Path.Combine(configs, "admin.json")));
        var targetData = ConfigNode.ReadIfPresent(Path.Combine(configs, "target-data.json"));
        string[] derived = tasks["derived_task_ids"].SpelledItems();
        HubRound[] rounds =
        [
            .. tasks["rounds"].Items().SelectMany(block => HubRound.From(block, derived, admin.FileFormats)),
        ];
        if (rounds.Length == 0)
        {
            throw tasks.Fault("lists no rounds");
        }

        return new HubConfig(folder, rounds, admin, targetData.IsMissing ? null : TargetDataConfig.From(targetData));
    }

    public HubRound? FindRound(string id) => Rounds.FirstOrDefault(round => round.Id == id);
}
