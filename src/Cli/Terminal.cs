using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.Cli;

/// <summary>Results go to stdout; notes, warnings and errors go to stderr.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool interactive, bool quiet)
    : IProgress<JobProgress>
{
    private const int MostRows = 20;

    private readonly ProgressBars? bars = interactive && !quiet ? new ProgressBars(errors) : null;

    private ProgressLines Lines => field ??= new ProgressLines(Note, TimeProvider.System);

    public TextWriter Output => output;

    public void Note(string message)
    {
        if (!quiet)
        {
            Say(message);
        }
    }

    public void Warn(string message) => Say("warning: " + message);

    public void Fail(string message) => Say("error: " + message);

    public RunLog Log => new(this);

    public void Report(JobProgress value)
    {
        switch (value.Kind)
        {
            case ProgressKind.Note:
                Note(value.Message);
                break;
            case ProgressKind.Warning:
                Warn(value.Message);
                break;
            case ProgressKind.Step when value.Total > 1 && bars is not null:
                bars.Show(value);
                break;
            case ProgressKind.Step when value.Total > 1:
                Lines.Show(value);
                break;
        }
    }

    public void Print(string line) => output.WriteLine(Plain(line));

    public void Print(TextTable table)
    {
        string[][] rows =
        [
            [.. table.Headers],
            .. table.Rows.Take(MostRows),
        ];
        int[] widths = [.. table.Headers.Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            Print(
                string.Join(
                        "  ",
                        row.Select(
                            (cell, column) =>
                                table.IsNumeric(column) ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column])
                        )
                    )
                    .TrimEnd()
            );
        }

        if (table.Rows.Count > MostRows)
        {
            Print($"… and {table.Rows.Count - MostRows} more");
        }

        output.Flush();
    }

    private void Say(string line)
    {
        if (bars?.TryWriteAbove(Plain(line)) != true)
        {
            errors.WriteLine(Plain(line));
        }
    }

    /// <summary>
    /// Names come from users' files: a control character in one must not start a new line or steer the terminal.
    /// </summary>
    private static string Plain(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
