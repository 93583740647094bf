using FudanCcdc.Pipeline.Scenarios;

namespace FudanCcdc.Pipeline;

/// <summary>The parameters to simulate. A path, a <see cref="FitResult"/> and JSON each convert to one.</summary>
public sealed class SpecInput
{
    private readonly Func<Spec> read;

    private SpecInput(Func<Spec> read) => this.read = read;

    /// <summary>A JSON spec in a file, such as a fit.json.</summary>
    /// <param name="path">The file's path.</param>
    public static implicit operator SpecInput(string path) => new(() => Spec.Open(path));

    /// <summary>A fit, which runs exactly as its fit.json would.</summary>
    /// <param name="fit">The fit.</param>
    public static implicit operator SpecInput(FitResult fit) => new(() => Parse(fit.ToJson(), "fit"));

    /// <summary>A spec in memory, with the keys that a file would have.</summary>
    /// <param name="spec">The spec.</param>
    public static implicit operator SpecInput(JsonNode spec) => new(() => Parse(spec, "spec"));

    internal Spec Read() => read();

    private static Spec Parse(JsonNode json, string name)
    {
        try
        {
            return Spec.Parse(json.ToJsonString(), name);
        }
        catch (ArgumentException)
        {
            throw new InputException($"{name}: it holds NaN or infinity. Give finite numbers.");
        }
    }
}
