using System.CommandLine;
using System.Globalization;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Jobs;

namespace FudanCcdc.Cli.Options;

/// <summary>Adds flags to a command. A bad value is refused with the flag's name and what it takes.</summary>
internal static class Flags
{
    public static Option<string?> Text(
        this Command command,
        string name,
        string value,
        string description,
        bool required = false
    ) =>
        command.With(
            new Option<string?>(name)
            {
                HelpName = value,
                Description = description,
                Required = required,
            }
        );

    public static Option<string[]> Texts(this Command command, string name, string value, string description) =>
        command.With(new Option<string[]>(name) { HelpName = value, Description = description + " Repeatable." });

    public static Option<bool> Switch(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description });

    public static Option<DateOnly?> Date(this Command command, string name, string description) =>
        command.Parsed(name, "DATE", description, "a date such as 2021-07-16", Formats.ParseIso);

    public static Option<int?> Whole(this Command command, string name, int lowest, int highest, string description) =>
        command.Parsed(
            name,
            "N",
            description,
            $"a whole number from {lowest} " + (highest == int.MaxValue ? "up" : $"to {highest}"),
            text =>
                int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= lowest && value <= highest
                    ? value
                    : (int?)null
        );

    public static Option<double?> Number(this Command command, string name, string value, string description) =>
        command.Parsed(name, value, description, "a number", ToNumber);

    public static Option<T?> Choice<T>(this Command command, string name, string description)
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(Enum.GetNames<T>(), word => word.ToLowerInvariant());
        return command.Parsed(name, string.Join('|', names), description, string.Join(" or ", names), text =>
            names.Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(text, ignoreCase: true) : (T?)null
        );
    }

    public static Option<string?> Population(this Command command) =>
        command.Text("--population", "FILE", "A table of location and population. No quantile exceeds those.");

    public static Option<Shard?> Shard(this Command command) =>
        command.With(
            new Option<Shard?>("--shard")
            {
                HelpName = "I/N",
                Description =
                    "Do part I of N, counting from 1. Give each part its own --out, and join them with merge.",
                CustomParser = result =>
                {
                    if (
                        result.Tokens[0].Value.Split('/') is [var part, var parts]
                        && int.TryParse(part, out int index)
                        && int.TryParse(parts, out int count)
                        && index >= 1
                        && index <= count
                        && count <= 100_000
                    )
                    {
                        return new Shard(index, count);
                    }

                    result.AddError(
                        Complaint("--shard", result.Tokens[0].Value, "I/N with I from 1 to N, such as 2/8")
                    );
                    return null;
                },
            }
        );

    public static Argument<T> Positional<T>(this Command command, string name, string description)
    {
        var argument = new Argument<T>(name)
        {
            Description = description,
            Arity = typeof(T).IsArray ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
        };
        command.Add(argument);
        return argument;
    }

    public static (DateOnly First, DateOnly Last) ToRange(string name, string text) =>
        Array.ConvertAll(text.Split(".."), Formats.ParseIso) is { Length: <= 2 } ends
        && ends[0] is DateOnly first
        && ends[^1] is DateOnly last
        && first <= last
            ? (first, last)
            : throw Refusal(name, text, "a date, or two in order such as 2021-06-15..2021-08-15");

    public static double? ToNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    public static InputException Refusal(string name, string text, string wanted) => new(Complaint(name, text, wanted));

    private static string Complaint(string name, string text, string wanted) => $"{name} takes {wanted}, not '{text}'.";

    private static Option<T?> Parsed<T>(
        this Command command,
        string name,
        string value,
        string description,
        string wanted,
        Func<string, T?> parse
    )
        where T : struct =>
        command.With(
            new Option<T?>(name)
            {
                HelpName = value,
                Description = description,
                CustomParser = result =>
                {
                    T? parsed = parse(result.Tokens[0].Value);
                    if (parsed is null)
                    {
                        result.AddError(Complaint(name, result.Tokens[0].Value, wanted));
                    }

                    return parsed;
                },
            }
        );

    private static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }
}
