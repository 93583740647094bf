using System.CommandLine;
using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that give companion signals.</summary>
internal sealed class SignalFlags
{
    private readonly Option<string[]> files;
    private readonly Option<string[]> columns;

    public SignalFlags(Command command)
    {
        files = command.Texts("--signal", "FILE", "Another measure of the same places, read with no input flags.");
        files.AllowMultipleArgumentsPerToken = true;
        columns = command.Texts(
            "--signal-column",
            "NAME",
            "The column of each --signal, or of FILE itself if there is none."
        );
    }

    public Signal[] Read(ParseResult parsed) =>
        (parsed.GetValue(files) ?? [], parsed.GetValue(columns) ?? []) switch
        {
            (string[] tables, []) => [.. tables.Select(table => new Signal { Table = table })],
            ([], string[] names) => [.. names.Select(name => new Signal { Column = name })],
            ([string table], string[] names) => [.. names.Select(name => new Signal { Table = table, Column = name })],
            (string[] tables, [string name]) =>
            [
                .. tables.Select(table => new Signal { Table = table, Column = name }),
            ],
            (string[] tables, string[] names) when tables.Length == names.Length =>
            [
                .. tables.Zip(names, (table, name) => new Signal { Table = table, Column = name }),
            ],
            _ => throw new InputException(
                "there are several --signal and --signal-column, but not as many. Give one column for each file."
            ),
        };
}
