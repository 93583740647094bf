using System.CommandLine;
using FudanCcdc.Pipeline.Data.Reading;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that divide a table into cells and margins.</summary>
internal sealed class StructureFlags(Command command)
{
    private readonly Option<string[]> by = command.Texts(
        "--by",
        "COLUMN",
        "Keep a series for each value of this column, and add their sums. Columns not named are summed, places too."
    );
    private readonly Option<string?> hierarchy = command.Text(
        "--hierarchy",
        "FILE",
        "A table of location and parent. Each parent is a series too."
    );

    public ReadOptions AddTo(ReadOptions options, ParseResult parsed) =>
        options with
        {
            By = parsed.GetValue(by) ?? [],
            HierarchyFile = parsed.GetValue(hierarchy),
        };
}
