using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace FudanCcdc.Cli.Commands;

/// <summary>A command of the tool.</summary>
internal abstract class Job(string name, string description, string example, string parent = "")
    : Command(name, $"{description}\nExample: fudan-ccdc {parent}{name} {example}")
{
    /// <summary>Returns the exit code.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);

    /// <summary>The flags that bear on the results, for run.json.</summary>
    protected static JsonObject GivenFlags(ParseResult parsed) =>
        new(
            parsed
                .CommandResult.Children.OfType<OptionResult>()
                .Where(flag => !flag.Implicit && flag.Option.Name is not ("--out" or "--shard" or "--quiet"))
                .OrderBy(flag => flag.Option.Name, StringComparer.Ordinal)
                .Select(flag =>
                    KeyValuePair.Create<string, JsonNode?>(
                        flag.Option.Name,
                        new JsonArray([.. flag.Tokens.Select(token => JsonValue.Create(token.Value))])
                    )
                )
        );
}
