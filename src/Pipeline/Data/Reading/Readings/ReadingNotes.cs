namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What was chosen in reading a table, in words, and what a user should check.</summary>
internal sealed class ReadingNotes : List<string>
{
    /// <summary>Guesses on thin evidence, and numbers that were set aside. They are shown in a quiet run too.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The warnings that a flag contradicts the data. No command that draws one is offered.</summary>
    public List<string> Contradictions { get; } = [];

    public void Warn(string warning) => Warnings.Add(warning);

    public void Contradict(string warning)
    {
        Warn(warning);
        Contradictions.Add(warning);
    }
}
