using System.CommandLine;
using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli.Options;

/// <summary>The flag of a what-if.</summary>
internal sealed class ScaleFlag(Command command, string description)
{
    private readonly Option<string[]> scale = command.Texts("--scale", "NAME:FACTOR:DATE", description);

    public Scaling[] Read(ParseResult parsed) => Array.ConvertAll(parsed.GetValue(scale) ?? [], ToScaling);

    private Scaling ToScaling(string text)
    {
        if (
            text.Split(':') is [var name, var factor, var date]
            && Flags.ToNumber(factor) is double by
            && Formats.ParseIso(date) is DateOnly from
            && new Scaling(name, by, from) is { IsValid: true } scaling
        )
        {
            return scaling;
        }

        const string Wanted = "a rate's name, a factor of zero or more and a date, such as beta:0.8:2025-01-06";
        throw Flags.Refusal(scale.Name, text, Wanted);
    }
}
