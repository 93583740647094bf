namespace FudanCcdc.Pipeline;

/// <summary>
/// Input that cannot be used. The message is one line for users: the file, the place and the way out.
/// </summary>
/// <param name="message">The line to show.</param>
public sealed class InputException(string message) : Exception(message)
{
    /// <summary>Each would get past this refusal, though perhaps to another. The likeliest is first.</summary>
    internal IReadOnlyList<Remedy> Choices { get; init; } = [];

    /// <summary>Flags with which the file was tried, and was read.</summary>
    internal (string File, IReadOnlyList<Remedy> Flags)? Cure { get; init; }

    /// <summary>The same refusal, with more said around it.</summary>
    internal InputException Saying(string longer) => new(longer) { Choices = Choices, Cure = Cure };
}
