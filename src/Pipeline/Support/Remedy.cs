namespace FudanCcdc.Pipeline.Support;

/// <summary>A flag that would get past a refusal.</summary>
internal sealed record Remedy(string Flag, string Value)
{
    /// <summary>A refusal that one of some values of a flag would settle, the likeliest first.</summary>
    public static InputException Offer(string message, string flag, params IEnumerable<string> values) =>
        new(message) { Choices = [.. values.Select(value => new Remedy(flag, value))] };
}
