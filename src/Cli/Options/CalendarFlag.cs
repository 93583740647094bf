using System.CommandLine;

namespace FudanCcdc.Cli.Options;

/// <summary>The flag that gives holidays.</summary>
internal sealed class CalendarFlag(Command command)
{
    private readonly Option<string?> file = command.Text(
        "--calendar",
        "FILE",
        "Days off, past and future: date, name and optionally location. Default: Christmas."
    );

    public string? Read(ParseResult parsed) => parsed.GetValue(file);
}
