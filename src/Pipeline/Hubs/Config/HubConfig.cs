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
    /// <summary>The type that the hub gives output_type_id, if it says.</summary>
    public string? IdType { get; init; }

    /// <summary>Whether validations.yml turns on one of hubValidations' optional checks.</summary>
    public bool OptsInto(string check)
    {
        string path = Path.Combine(Folder, "hub-config", "validations.yml");
        return File.Exists(path)
            && File.ReadLines(path)
                .Any(line => line.Split('#')[0].Contains($"opt_check_tbl_{check}", StringComparison.Ordinal));
    }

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
            .. tasks["rounds"]
                .Items()
                .SelectMany(block => HubRound.From(block, derived, admin.FileFormats, targetData["date_col"].Text())),
        ];
        if (rounds.Length == 0)
        {
            throw tasks.Fault("lists no rounds");
        }

        return new HubConfig(folder, rounds, admin, targetData.IsMissing ? null : TargetDataConfig.From(targetData))
        {
            IdType = tasks["output_type_id_datatype"].Text(),
        };
    }

    public HubRound? FindRound(string id) => Rounds.FirstOrDefault(round => round.Id == id);
}
