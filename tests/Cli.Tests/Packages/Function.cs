using System.CommandLine;

namespace FudanCcdc.Cli.Tests.Packages;

/// <summary>A command as the Python and R packages offer it.</summary>
internal sealed record Function(Command Command)
{
    public const string Notice = "Written from the program's flags by GeneratedFileTests. Do not edit.";

    /// <summary>The outputs' columns that hold dates.</summary>
    public const string DateColumns =
        "^(date|date_.*|.*_date|last_case|averted_until|onset_median|season_start|season_end)$";

    /// <summary>The apostrophe that keeps a spreadsheet from running a name.</summary>
    public const string FormulaGuard = @"^'(?=[-=+@\t\r\uff1d\uff0b\uff0d\uff20])";

    /// <summary>Those that hold text, even where it looks like a number or there is none.</summary>
    public static readonly string[] TextColumns =
    [
        "location",
        "model",
        "relative_to",
        "name",
        "message",
        "flags",
        "basis",
        "rt_basis",
        "level",
        "peak_level",
    ];

    private static readonly string[] Offered = ["forecast", "fit", "alerts", "compare", "score"];

    public static Function[] All { get; } =
    [.. Offered.Select(name => new Function(App.Commands().Subcommands.Single(command => command.Name == name)))];

    /// <summary>The arguments whose several values make one word, and what goes between them.</summary>
    public static IEnumerable<(string Name, string Joiner)> Joiners =>
        All.SelectMany(function => function.Parameters)
            .Where(parameter => parameter.Joiner is not null)
            .Select(parameter => (parameter.Name, parameter.Joiner!))
            .Distinct();

    public static IEnumerable<string> TableArguments =>
        All.SelectMany(function => function.Parameters)
            .Where(parameter => parameter.TakesTable)
            .Select(parameter => parameter.Name)
            .Distinct();

    public string Name => Command.Name;

    public string Summary => Command.Description!.Split('\n')[0];

    public bool TakesSeveral => Command.Arguments[0].ValueType.IsArray;

    public string Input => TakesSeveral ? "forecasts" : "data";

    public string InputHelp =>
        TakesSeveral
            ? "Frames of quantiles, results, files or a hub's folder: one, several, or several by name."
            : "A frame of counts, or the path or address of a table.";

    /// <summary>Those that must be given come first.</summary>
    public Parameter[] Parameters =>
        [.. Command.Options.Select(flag => new Parameter(flag)).OrderByDescending(parameter => parameter.IsRequired)];
}

/// <summary>A flag as an argument.</summary>
internal sealed record Parameter(Option Flag)
{
    /// <summary>Their files are JSON.</summary>
    private static readonly string[] NoTables = ["--reading", "--kernels"];

    public string Name => Flag.Name[2..].Replace('-', '_');

    public bool IsRequired => Flag.Required && Name != "out";

    public bool IsSwitch => Flag.ValueType == typeof(bool);

    public string Form => Flag.HelpName ?? "";

    public bool TakesTable => Form.Contains("FILE", StringComparison.Ordinal) && !NoTables.Contains(Flag.Name);

    public string? Joiner =>
        Form.Contains("..", StringComparison.Ordinal) ? ".."
        : Form.Contains(',', StringComparison.Ordinal) ? ","
        : null;

    public string Help =>
        Name == "out" ? "A folder to keep the files in. Default: a temporary one."
        : IsSwitch ? Flag.Description!
        : Joiner == ".." ? $"{Form}. {Flag.Description} A pair gives the first and the last."
        : $"{Form}. {Flag.Description}";
}
