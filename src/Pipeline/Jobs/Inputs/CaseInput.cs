using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>The counts that a job works on. A path, a URL and a <see cref="DataFrame"/> each convert to one.</summary>
public sealed class CaseInput
{
    private readonly Func<ReadOptions, RunLog, CaseTable> read;

    internal CaseInput(Func<ReadOptions, RunLog, CaseTable> read) => this.read = read;

    /// <summary>The path or URL, if the counts were given as one.</summary>
    internal string? Source { get; private init; }

    /// <summary>A file in any layout that the command line reads.</summary>
    /// <param name="source">A path, a URL, or - for standard input.</param>
    public static implicit operator CaseInput(string source) =>
        new((options, log) => CaseReader.Read(source, options, log)) { Source = source };

    /// <summary>
    /// A table in any layout that the command line reads. A weekly count's date is its week's last day.
    /// </summary>
    /// <param name="table">The counts.</param>
    public static implicit operator CaseInput(DataFrame table) =>
        new(
            (options, log) =>
                CaseReader.Read(
                    Cells(table),
                    "cases",
                    options.Saved is null ? options with { WeekDate = options.WeekDate ?? WeekDate.End } : options,
                    log
                )
        );

    /// <summary>A table that is already read. A job's reading options, if it has any, narrow it further.</summary>
    /// <param name="data">The counts.</param>
    public static implicit operator CaseInput(CaseData data) =>
        new((options, log) => options == new ReadOptions() ? data.Table : ((CaseInput)data.Counts).Read(options, log));

    internal CaseTable Read(ReadOptions options, RunLog log)
    {
        log.StopIfCancelled();
        if (!options.HasMargins)
        {
            return read(options, log);
        }

        CaseTable table = read(options with { Locations = [] }, log);
        return MarginFeeds.AddTo(table, options, log);
    }

    internal static Grid Cells(DataFrame table)
    {
        var grid = new Grid();
        grid.AddRow(table.Columns.Select(column => column.Name));
        foreach (DataFrameRow row in table.Rows)
        {
            grid.AddRow(row.Select(Workbook.Text));
        }

        return grid;
    }
}
