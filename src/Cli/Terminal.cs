using FudanCcdc.Pipeline.Reports;
using FudanCcdc.Pipeline.Runs;

namespace FudanCcdc.Cli;

/// <summary>Results go to stdout; notes, warnings and errors go to stderr.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool interactive) : RunLog
{
    private const int MostRows = 20;

    public TextWriter Output => output;

    public override void Note(string message) => errors.WriteLine(Plain(message));

    public override void Warn(string message) => errors.WriteLine("warning: " + Plain(message));

    public void Fail(string message) => errors.WriteLine("error: " + Plain(message));

    public override T Track<T>(string task, int steps, Func<Action, T> work)
    {
        if (interactive)
        {
            Note(task + "…");
        }

        return work(() => { });
    }

    public void Print(string line) => output.WriteLine(Plain(line));

    public void Print(TextTable table)
    {
        string[][] rows = [[.. table.Headers], .. table.Rows.Take(MostRows)];
        int[] widths = [.. table.Headers.Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            Print(string.Join("  ", row.Select((cell, column) => table.IsNumeric(column) ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]))).TrimEnd());
        }

        if (table.Rows.Count > MostRows)
        {
            Print($"… and {table.Rows.Count - MostRows} more");
        }

        output.Flush();
    }

    /// <summary>Names come from users' files: a control character in one must not start a new line or steer the terminal.</summary>
    private static string Plain(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
