using System.Text.Json.Nodes;

namespace FudanCcdc.Cli.Tests.Commands.Validation;

/// <summary>A schema v5 hub with two round blocks and every output type, and a valid submission to it.</summary>
internal sealed class ToyHub : IDisposable
{
    public const string Name = "model-output/a-b/2025-01-18-a-b.csv";

    private const string Tasks = """
        {"rounds": [
          {"round_id_from_variable": true, "round_id": "reference_date",
           "submissions_due": {"relative_to": "reference_date", "start": -6, "end": -3},
           "model_tasks": [
            {"task_ids": {
               "reference_date": {"optional": ["2025-01-18", "2025-01-25"]}, "target": {"optional": ["cases"]},
               "horizon": {"optional": [0, 1]}, "location": {"required": ["01"], "optional": ["02"]},
               "target_end_date": {"optional": ["2025-01-18", "2025-01-25", "2025-02-01"]}},
             "output_type": {
               "quantile": {"is_required": true, "output_type_id": {"required": [0.010, 0.5, 0.99]},
                 "value": {"type": "double", "minimum": 0}},
               "median": {"is_required": false, "output_type_id": {"required": null}, "value": {"type": "double"}},
               "pmf": {"is_required": false, "output_type_id": {"required": ["low", "high"]},
                 "value": {"type": "double", "minimum": 0, "maximum": 1}},
               "sample": {"is_required": false, "value": {"type": "integer", "minimum": 0},
                 "output_type_id_params": {"type": "character", "max_length": 6, "min_samples_per_task": 3,
                   "max_samples_per_task": 4, "compound_taskid_set": ["reference_date", "target", "location"]}}},
             "target_metadata": [{"target_keys": {"target": "cases"}, "target_units": "count",
               "is_step_ahead": true, "time_unit": "week"}]},
            {"task_ids": {
               "reference_date": {"optional": ["2025-01-18"]}, "target": {"optional": ["peak"]},
               "horizon": {"required": null, "optional": null}, "location": {"optional": ["01"]}},
             "output_type": {
               "cdf": {"is_required": false, "output_type_id": {"required": [10, 9]}, "value": {"type": "double"}},
               "sample": {"is_required": false, "value": {"type": "integer"},
                 "output_type_id_params": {"min_samples_per_task": 1, "max_samples_per_task": 1}}},
             "target_metadata": [{"is_step_ahead": false}]}]},
          {"round_id_from_variable": false, "round_id": "pilot",
           "submissions_due": {"start": "2024-01-01", "end": "2024-02-01"},
           "model_tasks": [
            {"task_ids": {"location": {"required": ["01"]}}, "target_metadata": [],
             "output_type": {"mean": {"is_required": true, "value": {"type": "double"}}}}]}]}
        """;

    private readonly Scratch scratch = new();

    public ToyHub()
    {
        Write("hub-config/tasks.json", JsonNode.Parse(Tasks)!.ToJsonString());
        Write(
            "hub-config/validations.yml",
            "default:\n  validate_model_data:\n    dates:\n      fn: opt_check_tbl_horizon_timediff\n"
        );
    }

    public string Folder => scratch.Folder;

    public static List<Dictionary<string, string>> Rows()
    {
        var lines = new List<string>
        {
            "reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value",
        };
        foreach (string location in new[] { "01", "02" })
        {
            string[] forecast =
            [
                "quantile,0.01,1",
                "quantile,0.5,20",
                "quantile,0.99,30.5",
                "median,,20",
                "pmf,low,0.25",
                "pmf,high,0.75",
                $"sample,{location}a,5",
                $"sample,{location}b,6",
                $"sample,{location}c,7",
            ];
            lines.AddRange(forecast.Select(end => $"2025-01-18,cases,0,{location},2025-01-18,{end}"));
            lines.AddRange(forecast.Select(end => $"2025-01-18,cases,1,{location},2025-01-25,{end}"));
        }

        lines.Add("2025-01-18,peak,NA,01,,cdf,9,0.2");
        lines.Add("2025-01-18,peak,NA,01,,cdf,10,0.4");
        lines.Add("2025-01-18,peak,,01,NA,sample,p,40");
        return [.. Tool.Rows(string.Join('\n', lines))];
    }

    public string Write(string name, List<Dictionary<string, string>> rows)
    {
        IEnumerable<string> lines = rows.Select(row => string.Join(',', row.Values));
        return Write(name, string.Join('\n', lines.Prepend(string.Join(',', rows[0].Keys))) + "\n");
    }

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(scratch[name])!);
        return scratch.Write(name, text);
    }

    public void Dispose() => scratch.Dispose();
}
