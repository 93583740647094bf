using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Tables;

/// <summary>recent.csv: the last reports that a forecast saw, so that a later run can tell what has been revised.</summary>
internal static class RecentTable
{
    public const string Name = "recent.csv";

    public static Table<(string Location, DateOnly Date, double Value)> Columns { get; } =
        new Table<(string Location, DateOnly Date, double Value)>()
            .Location(row => row.Location)
            .Date("date", row => row.Date)
            .Value("value", row => row.Value);

    public static IEnumerable<(string Location, DateOnly Date, double Value)> Rows(ForecastSummary run) =>
        from location in run.Locations
        from report in location.Picture?.RecentByDate(run.Horizon.Period) ?? []
        where double.IsFinite(report.Value)
        select (location.Name, report.Date, report.Value);

    public static IEnumerable<(string Location, DateOnly Date, double Value)> Read(string path) =>
        TextRows
            .Read(path)
            .Rows.Select(
                (row, index) =>
                    row is [string location, string date, string value, ..] && Formats.ParseIso(date) is DateOnly day
                        ? (CsvWriter.Restore(location), day, Formats.ParseNumber(value))
                        : throw new InputException(
                            $"{path}: row {index + 2} is not a location, a date and a value. Restore the file, or remove it."
                        )
            );
}
