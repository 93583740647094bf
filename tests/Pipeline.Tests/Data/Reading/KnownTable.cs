using FudanCcdc.Pipeline.Data;
using FudanCcdc.Pipeline.Data.Reading;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

internal enum Verdict
{
    Right,
    Warned,
    RefusedThenRight,
    RefusedThenWarned,
    RefusedWithNoRightCommand,
    SilentlyWrong,
}

/// <summary>A made-up table whose right reading is known.</summary>
internal abstract class KnownTable
{
    public string Text { get; protected init; } = "";

    /// <summary>The flags that a user would give before any refusal.</summary>
    protected ReadOptions Given { get; init; } = new();

    /// <summary>Reads it as a user would, who follows the command that a refusal offers.</summary>
    public Verdict Judge()
    {
        try
        {
            CaseTable table = Read(Given);
            return table.Warnings.Count > 0 ? Verdict.Warned
                : IsRight(table) ? Verdict.Right
                : Verdict.SilentlyWrong;
        }
        catch (InputException refusal)
        {
            if (refusal.Cure is not (_, var flags))
            {
                return Verdict.RefusedWithNoRightCommand;
            }

            CaseTable cured = Read(flags.Aggregate(Given, Cures.With));
            return IsRight(cured) ? Verdict.RefusedThenRight
                : cured.Warnings.Count > 0 ? Verdict.RefusedThenWarned
                : Verdict.SilentlyWrong;
        }
    }

    public CaseTable Read(ReadOptions options)
    {
        var grid = new Grid();
        Array.ForEach(Text.Split('\n'), line => grid.AddRow(line.Split(',')));
        return CaseReader.Read(grid, "table.csv", options, RunLog.Silent);
    }

    public abstract bool IsRight(CaseTable table);
}
