using FudanCcdc.Pipeline.Tables;
using Microsoft.Data.Analysis;

namespace FudanCcdc.Pipeline;

/// <summary>A table of counts as it was read, vintages included. Any job takes it in place of a path.</summary>
public sealed class CaseData
{
    internal CaseData(CaseTable table)
    {
        Table = table;
        Series = [.. Panel.KnownOn(table.Feeds, DateOnly.MaxValue).Histories.Select(history => history.Series)];
    }

    /// <summary>How the table was read, in words.</summary>
    public string ReadAs => Table.Reading;

    /// <summary>The same as data, to save and to read later files by.</summary>
    public TableReading Reading => field ??= new TableReading(Table.Choices!());

    /// <summary>
    /// A row for each report: location, date, as_of if the file has vintages, and one of new_cases, weekly_cases,
    /// monthly_cases and cumulative, by what the file held.
    /// </summary>
    public DataFrame Counts => field ??= Columns(HasVintages).Frame(AllRows);

    /// <summary>The same as last revised, with no as_of.</summary>
    public DataFrame Latest => field ??= Columns(withVintages: false).Frame(LatestRows);

    internal CaseTable Table { get; }

    internal IReadOnlyList<CaseSeries> Series { get; }

    private bool HasVintages => Table.Feeds.Any(feed => feed.Vintages.Length > 0);

    private IEnumerable<(string, Report)> AllRows =>
        HasVintages
            ? Table.Feeds.SelectMany(feed => feed.Vintages.Select(report => (feed.Location, report)))
            : LatestRows;

    private IEnumerable<(string, Report)> LatestRows =>
        Series.SelectMany(series => series.Reports().Select(report => (series.Location, report)));

    /// <summary>Writes <see cref="Counts"/> as CSV, which reads back with no flag.</summary>
    /// <param name="path">The file.</param>
    public void Save(string path) => WholeFile.WriteText(path, writer => Columns(HasVintages).Write(writer, AllRows));

    private Table<(string Location, Report Report)> Columns(bool withVintages) =>
        SeriesTable.Reports(Series[0], withVintages);
}
