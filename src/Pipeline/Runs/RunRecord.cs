using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FudanCcdc.Pipeline.Runs;

/// <summary>run.json: what a reader needs in order to repeat a run.</summary>
internal static class RunRecord
{
    public static string Version { get; } = typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static JsonObject Begin(string command, Data.CaseTable input, JsonObject settings) => new()
    {
        ["version"] = Version,
        ["command"] = command,
        ["input"] = input.Describe(),
        ["settings"] = settings,
    };

    public static string ToText(this JsonNode json) =>
        json.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";
}
