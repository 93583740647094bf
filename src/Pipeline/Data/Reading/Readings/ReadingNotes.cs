namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>What was chosen in reading a table, in words, and what a user should check.</summary>
internal sealed class ReadingNotes : List<string>
{
    /// <summary>Guesses on thin evidence, and numbers that were set aside. They are shown in a quiet run too.</summary>
    public List<string> Warnings { get; } = [];

    public void Warn(string warning) => Warnings.Add(warning);
}
